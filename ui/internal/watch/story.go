// Package watch replays a short run of requests through hp, and says what each one did.
package watch

import (
	"slices"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/sim"
)

// Story is a run of requests that is short enough to replay for every frame.
type Story struct {
	// Objects is indexed by ID, and so has an unused first element.
	Objects  []Object
	Requests []Request
	// Client is set if the requests are those of one client among several.
	Client string
	// Opening is the number of requests that set the scene.
	Opening int
}

// Object is something that a Story requests.
type Object struct{ Name, Host, Section string }

// Request is one step of a Story. Time is in microseconds since the epoch.
type Request struct {
	ID         cache.ID
	Time, Size int64
}

// UniqueBytes is the sum of the objects' sizes.
func (s *Story) UniqueBytes() (bytes int64) {
	seen := make([]bool, len(s.Objects))
	for _, r := range s.Requests {
		if !seen[r.ID] {
			seen[r.ID], bytes = true, bytes+r.Size
		}
	}
	return bytes
}

const (
	paperSize = 1 << 10
	// PaperCapacity holds the paper's twelve objects exactly.
	PaperCapacity = 12 * paperSize
)

// Paper opens on the twelve objects of the HP paper's Figure 2. The hosts, and the requests
// that follow, are made up to show the rest of the policy.
func Paper() *Story {
	story := &Story{Objects: []Object{{}}}
	hosts := []string{"news.example", "mail.example", "shop.example"}
	for id := 1; id <= 25; id++ {
		host := hosts[id%len(hosts)]
		if slices.Contains([]int{16, 18, 21, 24}, id) {
			host = "blog.example"
		}
		story.Objects = append(story.Objects, Object{strconv.Itoa(id), host, host})
	}
	ask := func(day int64, ids ...cache.ID) {
		for _, id := range ids {
			story.Requests = append(story.Requests, Request{id, day * cache.Day, paperSize})
		}
	}
	for i, points := range []int{3, 3, 2, 1, 1, 1, 2, 1, 1, 3, 2, 2} {
		ask(0, slices.Repeat([]cache.ID{cache.ID(i + 1)}, points)...)
	}
	story.Opening = len(story.Requests)
	ask(0, 13, 1, 1, 14, 10)
	ask(1, 15, 16, 1, 1, 1, 17, 18, 19, 15, 20)
	ask(2, 21, 1, 22, 23, 24, 21, 25)
	return story
}

const excerptLength = 3000

// Excerpt takes the first requests of a trace: with perClient, those of its busiest client.
func Excerpt(trace *sim.Trace, perClient bool) *Story {
	story := &Story{Objects: []Object{{}}, Opening: 1}
	perClient = perClient && len(trace.Clients) > 1
	var client uint32
	if perClient {
		client = busiest(trace)
		story.Client = trace.Clients[client]
	}
	ids := map[cache.ID]cache.ID{}
	for i := 0; i < trace.Len() && len(story.Requests) < excerptLength; i++ {
		r := trace.Request(i)
		if perClient && r.Client != client {
			continue
		}
		if ids[r.ID] == cache.None {
			ids[r.ID] = cache.ID(len(story.Objects))
			facts := trace.Facts[r.ID]
			story.Objects = append(story.Objects, Object{trace.URL(r.ID), trace.Groups[facts.Host], trace.Groups[facts.Section]})
		}
		story.Requests = append(story.Requests, Request{ids[r.ID], r.Time, r.Size})
	}
	return story
}

func busiest(trace *sim.Trace) uint32 {
	requests := make([]int, len(trace.Clients))
	for i := range trace.Len() {
		requests[trace.Client.At(i)]++
	}
	return uint32(slices.Index(requests, slices.Max(requests)))
}
