package generate

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Browsing is people who browse for some days. Each has favourite sites and finds new ones,
// follows links and goes back. A page brings its site's icons and its own pictures.
//
// The constants are fitted to statistics of the Boston University client traces, and never to
// a policy's result; docs/traces.md compares the two. A client makes about 100 requests a day.
type Browsing struct {
	Seed          uint64
	Clients, Days int
}

// Stream checks the settings and returns the requests. It holds one day's requests at a time.
func (b Browsing) Stream() (traces.Stream, error) {
	if err := cmp.Or(within("clients", b.Clients, 100_000), within("days", b.Days, 3650)); err != nil {
		return traces.Stream{}, err
	}
	return traces.Stream{Has: policy.Times | policy.Sizes | policy.Delays, Requests: b.requests}, nil
}

// fetch is a request that waits for its turn.
type fetch struct {
	time          int64
	object        *object
	client, delay uint32
}

func (b Browsing) requests(yield func(*traces.Request) bool) {
	w := &web{seed: b.Seed, pages: map[address]*page{}, objects: map[string]*object{}}
	people := make([]person, b.Clients)
	for i := range people {
		people[i] = newPerson(w, i)
	}
	var due []fetch
	var r traces.Request
	for day := range b.Days {
		for i := range people {
			due = people[i].live(due, day)
		}
		slices.SortStableFunc(due, func(a, b fetch) int { return cmp.Compare(a.time, b.time) })
		for midnight := start + int64(day+1)*cache.Day; len(due) > 0 && due[0].time < midnight; due = due[1:] {
			f := due[0]
			r.Request = cache.Request{ID: f.object.id, Client: f.client, Size: f.object.size, Time: f.time, Delay: f.delay}
			if r.URL, r.Type, r.ClientName = f.object.url, f.object.kind, people[f.client].name; !yield(&r) {
				return
			}
		}
	}
}

type person struct {
	dice
	web    *web
	client uint32
	name   string
	// keenness scales the length of sessions.
	keenness float64
	// favourites are sites, the best loved first.
	favourites []int
	now        int64
}

func newPerson(w *web, number int) person {
	p := person{dice: diceFor(^w.seed, uint64(number)), web: w, client: uint32(number), name: "user" + strconv.Itoa(number+1)}
	p.keenness = p.lognormal(1, 0.6)
	for range 6 {
		p.favourites = append(p.favourites, p.rank(sites))
	}
	return p
}

// live appends a day's sessions. Everyone browses on the first day, so that no trace is empty.
func (p *person) live(due []fetch, day int) []fetch {
	likelihood := 0.75
	if day%7 >= 5 {
		likelihood = 0.4
	}
	if day > 0 && !p.chance(likelihood) {
		return due
	}
	p.now = max(p.now, start+int64(day)*cache.Day+7*cache.Hour)
	for more := true; more; more = p.chance(0.35) {
		p.wait(float64(p.Float() * 7 * 3600))
		for visits := 1 + int(p.lognormal(float64(1.4*p.keenness), 1)); visits > 0; visits-- {
			due = p.visit(due, p.chooseSite())
		}
	}
	return due
}

func (p *person) chooseSite() int {
	if p.chance(0.45) {
		return p.favourites[p.rank(len(p.favourites))]
	}
	site := p.rank(sites)
	if p.chance(0.15) { // tastes drift, and the best loved last longest
		p.favourites[len(p.favourites)-1-p.rank(len(p.favourites))] = site
	}
	return site
}

// visit walks through a site from its home page.
func (p *person) visit(due []fetch, site int) []fetch {
	path := []*page{p.web.page(address{site, 0})}
	for {
		here := path[len(path)-1]
		for _, o := range here.objects {
			delay := min(p.lognormal(o.delay, 0.5), 600)
			due = append(due, fetch{p.now, o, p.client, (uint32(delay*1000) + 1) * 1000})
			p.wait(delay)
		}
		p.wait(min(p.lognormal(12, 1.2), 1200))
		switch {
		case p.chance(0.17):
			return due
		case len(path) > 1 && (here.links == nil || p.chance(0.4)):
			path = path[:len(path)-1]
		default:
			path = append(path, p.web.page(address{site, here.links[p.rank(len(here.links))]}))
		}
	}
}

// wait lets whole milliseconds pass.
func (p *person) wait(seconds float64) { p.now += int64(seconds*1000) * 1000 }
