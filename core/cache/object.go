package cache

// ID numbers an object. IDs are dense and start at 1, so that a slice can stand in for a map.
// An ID is only a name: no outcome may depend on its value.
type ID uint32

// None is the ID of no object.
const None ID = 0

// Times and delays are counted in microseconds; times since the Unix epoch.
const (
	Second int64 = 1_000_000
	Minute       = 60 * Second
	Hour         = 60 * Minute
	Day          = 24 * Hour
)

// Whole counts the whole units in a time, rounding down: Whole(t, Day) numbers t's UTC day.
func Whole(time, unit int64) int64 {
	if time < 0 {
		time -= unit - 1
	}
	return time / unit
}

// Never is the Next of an object's last request.
const Never int64 = 1<<63 - 1

// Request asks a cache for one object.
type Request struct {
	ID     ID
	Client uint32
	// Size is the body's size in bytes, without the cache's overhead.
	Size int64
	// Time never runs backwards: the cache raises it to the latest time it has seen.
	Time int64
	// Next is the clock of the object's next request. Only clairvoyant policies are given it.
	Next int64
	// Delay is how long the download takes.
	Delay uint32
	// Prefetch says that nobody has asked for the object yet.
	Prefetch bool
}

// Object is the cache's record of one object. It also holds the links of the one Queue, Heap
// or Pool that the object is in, so that a request touches a single cache line.
type Object struct {
	// Size is the bytes charged: the body plus the overhead, and at least 1.
	Size int64
	// LastUse is the clock of the latest request that stored or hit the object.
	LastUse int64
	// Frequency is 1 on storing, grows with each hit, and is 0 when the object is not resident.
	Frequency uint32
	// Mark is the policy's to use. It outlasts eviction, but an object that the policy does
	// not remember may come back with any Mark.
	Mark uint32

	// In a Heap or a Pool, older is the object's position.
	older, newer ID
}

// Group numbers a host, or a section of a host.
type Group uint32

// Type is the kind of content, numbered as in the NB-AWRP-DA paper.
type Type uint8

// The kinds of content.
const (
	Other Type = iota
	HTML
	Image
	Audio
	Video
	Application
)

// Facts is what an object's URL and MIME type tell.
type Facts struct {
	// Hash is a hash of the URL.
	Hash          uint64
	Host, Section Group
	Type          Type
}

// At returns the element of a table that is indexed by ID, growing the table if it is too short.
func At[T any](table *[]T, id ID) *T {
	if int(id) >= len(*table) {
		grow(table, id)
	}
	return &(*table)[id]
}

func grow[T any](table *[]T, id ID) {
	if int(id) >= cap(*table) {
		*table = append(make([]T, 0, max(16, 2*int(id))), *table...)
	}
	*table = (*table)[:id+1]
}
