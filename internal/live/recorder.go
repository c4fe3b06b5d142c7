package live

import (
	"encoding/base64"
	"slices"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

const (
	// recordingVersion is the first value in a recording. docs/storage.md describes the format.
	recordingVersion = 1
	// stateChunk keeps the lines of a recording short.
	stateChunk = 48 << 10
)

// recorder writes down what an index does. It starts from the index's numbers, as the saved state
// is in those, but never gives a number to a second key.
type recorder struct {
	names           *names
	withURLs        bool
	objects, groups map[string]int64
	// The counts include the numbers that were free at the start.
	objectCount, groupCount int64
	out                     jsonText
}

// Record starts a recording from the present state. Unless withURLs is set, it has numbers in
// the place of URLs and hosts.
func (x *Index) Record(withURLs bool) error {
	snapshot, err := x.cache.Snapshot()
	r := &recorder{names: &x.names, withURLs: withURLs, objects: map[string]int64{}, groups: map[string]int64{}}
	j := &r.out
	j.line(func() {
		j.name("hitpoint").number(recordingVersion)
		j.name("policy").text(x.config.Policy)
		j.name("budget").number(x.cache.Capacity)
		j.name("overhead").number(x.config.Overhead)
	})
	if x.cache.Clock > 0 {
		for chunk := range slices.Chunk(snapshot, stateChunk) {
			j.line(func() { j.name("state").text(base64.StdEncoding.EncodeToString(chunk)) })
		}
	}
	for _, name := range x.names.groups.names[1:] {
		r.declareGroup(name)
	}
	for id := range x.names.keys.names[1:] {
		r.declareObject(cache.ID(id + 1))
	}
	x.recorder = r
	return err
}

// Recording returns the JSON Lines that have been recorded.
func (x *Index) Recording() []byte { return x.recorder.out }

func (r *recorder) declareGroup(name string) {
	r.groupCount++
	r.groups[name] = r.groupCount
	if !r.withURLs {
		name = strconv.FormatInt(r.groupCount, 10)
	}
	r.out.line(func() {
		r.out.name("group").number(r.groupCount)
		r.out.name("name").text(name)
	})
}

func (r *recorder) group(group cache.Group) int64 {
	if group == 0 {
		return 0
	}
	name := r.names.groups.names[group]
	if r.groups[name] == 0 {
		r.declareGroup(name)
	}
	return r.groups[name]
}

func (r *recorder) declareObject(id cache.ID) {
	key, facts, j := r.names.keys.names[id], r.names.directory.Facts[id], &r.out
	host, section := r.group(facts.Host), r.group(facts.Section)
	r.objectCount++
	r.objects[key] = r.objectCount
	// A variant is made of request headers, which are never recorded.
	url, number := urlOf(key), strconv.FormatInt(r.objectCount, 10)
	if !r.withURLs || key == "" {
		url = number
	} else if url != key {
		url += "#" + number
	}
	j.line(func() {
		j.name("object").number(r.objectCount)
		j.name("url").text(url)
		j.name("host").number(host)
		j.name("section").number(section)
		j.name("type").text(resource.TypeName(facts.Type))
		j.name("hash").text(strconv.FormatUint(facts.Hash, 16))
	})
}

func (r *recorder) request(request *cache.Request, outcome string) {
	r.write("outcome", outcome, request)
}

// event takes the name of a sim.EventKind. That package would bring time and context into the core.
func (r *recorder) event(kind string, request *cache.Request) {
	r.write("event", kind, request)
}

// write does nothing on a nil recorder.
func (r *recorder) write(name, value string, request *cache.Request) {
	if r == nil {
		return
	}
	var object int64
	if request.ID != cache.None {
		key := r.names.keys.names[request.ID]
		if r.objects[key] == 0 {
			r.declareObject(request.ID)
		}
		object = r.objects[key]
	}
	j := &r.out
	j.line(func() {
		j.name(name).text(value)
		j.name("time").number(request.Time / millisecond)
		j.name("object").number(object)
		j.name("size").number(request.Size)
		j.name("delay").number(int64(request.Delay) / millisecond)
	})
}
