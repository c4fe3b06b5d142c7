package sim

import "github.com/hitpoint-cache/hitpoint/core/cache"

// Trace is a stream of requests in time order. Package traces reads and generates them.
// A replay never changes a trace, so the cells of a sweep share one.
type Trace struct {
	// The columns have a value for each request. All but Object may be left empty.
	Object Column[cache.ID]
	Time   Column[int64]
	Client Column[uint32]
	Delay  Column[uint32]
	// Size is filled only where objects change size. It then overrides Sizes.
	Size Column[int64]

	// Sizes and Facts are indexed by object ID, and so have an unused first element.
	Sizes []int64
	Facts []cache.Facts
	// URL names an object.
	URL func(cache.ID) string
	// Groups names the hosts and sections in Facts, and Clients the values of Client.
	Groups, Clients []string

	// Recording is set if a Service Worker recorded the trace.
	Recording *Recording
}

// Len is the number of requests.
func (t *Trace) Len() int { return t.Object.Len() }

// Request returns the request at an index.
func (t *Trace) Request(i int) (r cache.Request) {
	t.load(i, &r)
	return r
}

func (t *Trace) load(i int, r *cache.Request) {
	r.ID, r.Time, r.Client, r.Delay = t.Object.At(i), t.Time.At(i), t.Client.At(i), t.Delay.At(i)
	if t.Size.Len() > 0 {
		r.Size = t.Size.At(i)
	} else {
		r.Size = t.Sizes[r.ID]
	}
}
