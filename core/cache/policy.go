package cache

// Policy orders a cache's residents. The cache does the counting, and has updated an object's
// record before it calls Store or Touch.
//
// The other interfaces in this file are optional: the cache uses those that a policy has.
type Policy interface {
	// Store takes in a new resident.
	Store(r *Request)
	// Touch notes a hit.
	Touch(r *Request)
	// Evict chooses a resident to make room for r, and lets go of it. The cache is never empty.
	// r.ID is None when the cache is shrinking.
	Evict(r *Request) ID
	// Remove lets go of a resident that leaves for a reason of its own, such as a new version.
	Remove(id ID)
}

// Observer hears of every request, hit or miss, before the cache acts on it.
// An adopted or prefetched object is stored without being observed.
type Observer interface {
	Observe(r *Request)
}

// Admitter sees each newcomer before room is made for it, while its record still has its old
// size. It may refuse the newcomer, which then stores and evicts nothing.
type Admitter interface {
	Admit(r *Request) bool
}

// Batcher evicts more than the newcomer needs, so that it has to evict less often.
type Batcher interface {
	// Headroom is the number of bytes to be free at the end of a run, before r is stored.
	Headroom(r *Request) int64
	// EndRun is called after a run's last eviction.
	EndRun()
}

// Partitioner divides the capacity into parts with limits of their own.
type Partitioner interface {
	// Crowded reports that r's part has no room for it, so that Evict must be called.
	// It is asked on hits too, as a hit may move an object between parts.
	Crowded(r *Request) bool
}

// Prefetcher names objects that are worth fetching before anyone asks for them.
type Prefetcher interface {
	// Hints returns what the latest request predicts, likeliest first, with the size and delay
	// last seen. The slice is valid until the next request.
	Hints() []Request
	// Allowance is the most that may be prefetched, as a share of the bytes requested.
	Allowance() float64
	// Unused reports whether a resident was prefetched and has not been asked for since.
	Unused(id ID) bool
}

// Learner can be trained beforehand. One that is given no model learns as it goes.
type Learner interface {
	// Train takes the next request of the training log. Its IDs are global.
	Train(r *Request)
	// Model ends the training. The model is shared between caches, and so is read-only.
	Model() any
	// Use freezes a new instance of the same policy on a model. Cache.Use calls it.
	Use(model any)
}

// Rememberer keeps history about groups, or about objects that are not resident.
// A long-lived cache reuses the numbers that are neither resident nor remembered.
type Rememberer interface {
	Remembered(object func(ID), group func(Group))
}

// Snapshotter can be saved and restored.
type Snapshotter interface {
	// State passes every field that changes through the codec, which either writes or reads it.
	State(c *Codec)
}

// View is the part of a cache that its policy sees. Only the cache changes its fields.
type View struct {
	// Capacity can change, so a policy works out its shares when it needs them.
	Capacity int64
	Overhead int64
	// Used is the sum of the residents' sizes.
	Used      int64
	Residents int
	// Clock is the position of the current request in this cache's stream, from 1.
	Clock     int64
	Directory *Directory

	objects []Object
	sampled bool
}

// Object returns the record of an object that has been requested.
// The pointer is valid until the next request.
func (v *View) Object(id ID) *Object { return &v.objects[id] }

// Resident reports whether any object is in the cache.
func (v *View) Resident(id ID) bool {
	return int(id) < len(v.objects) && v.objects[id].Frequency > 0
}

// Facts returns what is known of an object from its URL and MIME type.
func (v *View) Facts(id ID) *Facts { return &v.Directory.Facts[v.Directory.Global(id)] }

// Charge is the room that a request's object takes. Sizes that no cache holds are capped.
func (v *View) Charge(r *Request) int64 { return max(1, min(r.Size, MaxCapacity+1)+v.Overhead) }

// Share is a percentage of the capacity, rounded down.
func (v *View) Share(percent float64) int64 {
	return min(v.Capacity, int64(float64(v.Capacity)*percent/100))
}
