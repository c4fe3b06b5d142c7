package cache

// Hints returns the objects that the policy would prefetch after the latest request, likeliest
// first. The slice is valid until the next request.
func (c *Cache) Hints() []Request {
	if c.prefetcher == nil {
		return nil
	}
	return c.prefetcher.Hints()
}

// StartPrefetch reports whether a hint may be downloaded: it is not resident, and it keeps
// prefetching within the policy's allowance. If so its bytes count as traffic from now on,
// whether or not they arrive in time.
func (c *Cache) StartPrefetch(hint *Request) bool {
	if c.prefetcher == nil || c.Resident(hint.ID) {
		return false
	}
	total := c.Counts.PrefetchedBytes + hint.Size
	if float64(total) > c.prefetcher.Allowance()*float64(c.Counts.Bytes) {
		return false
	}
	c.Counts.PrefetchedBytes = total
	return true
}

// FinishPrefetch offers a downloaded hint to the cache. It counts no request.
func (c *Cache) FinishPrefetch(hint *Request) {
	if !c.Resident(hint.ID) {
		hint.Prefetch = true
		c.begin(hint)
		c.admit(hint)
	}
}
