package cache

// Counts is what a cache has done. Its bytes are those of bodies, without the overhead.
type Counts struct {
	Requests, Hits  int64
	Bytes, HitBytes int64
	Delay, HitDelay int64
	// EvictionRuns counts the times that one object made others go.
	Evictions, EvictionRuns int64
	WrittenBytes            int64
	// PrefetchedBytes were downloaded on a hint, and UsedPrefetchBytes of them were then hit.
	PrefetchedBytes, UsedPrefetchBytes int64
}

// Add sums another cache's counts into n.
func (n *Counts) Add(other Counts) {
	theirs := other.fields()
	for i, field := range n.fields() {
		*field += *theirs[i]
	}
}

// fields lists the counts in the order of a snapshot.
func (n *Counts) fields() [11]*int64 {
	return [...]*int64{
		&n.Requests, &n.Hits, &n.Bytes, &n.HitBytes, &n.Delay, &n.HitDelay,
		&n.Evictions, &n.EvictionRuns, &n.WrittenBytes, &n.PrefetchedBytes, &n.UsedPrefetchBytes,
	}
}
