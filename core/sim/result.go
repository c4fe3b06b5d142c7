package sim

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Result is the outcome of one policy at one capacity. A ratio that the trace cannot give is nil.
type Result struct {
	// Policy is the policy string as it was typed.
	Policy             string   `json:"policy"`
	Capacity           int64    `json:"capacity"`
	Requests           int64    `json:"requests"`
	Hits               int64    `json:"hits"`
	Bytes              int64    `json:"bytes"`
	HitBytes           int64    `json:"hit_bytes"`
	HitRatio           *float64 `json:"hit_ratio"`
	ByteHitRatio       *float64 `json:"byte_hit_ratio"`
	LatencySavingRatio *float64 `json:"latency_saving_ratio"`
	Evictions          int64    `json:"evictions"`
	EvictionRuns       int64    `json:"eviction_runs"`
	WrittenBytes       int64    `json:"written_bytes"`
	PrefetchedBytes    int64    `json:"prefetched_bytes"`
	// PrefetchUsedRatio is the share of the prefetched bytes that were then hit.
	PrefetchUsedRatio *float64 `json:"prefetch_used_ratio"`
	// TrafficBytes is all that was downloaded: misses and prefetches.
	TrafficBytes int64 `json:"traffic_bytes"`
	// Sampled says that some victim was chosen from a sample of the residents.
	Sampled bool `json:"sampled"`
	// Learned is the trained model or, without training, that of the busiest cache at the end.
	Learned *policy.Learned `json:"learned,omitempty"`
	// Notes say what a reader must know to judge the figures.
	Notes []string `json:"notes,omitempty"`
}

func newResult(spec policy.Spec, capacity int64, n cache.Counts) Result {
	return Result{
		Policy:             spec.Text,
		Capacity:           capacity,
		Requests:           n.Requests,
		Hits:               n.Hits,
		Bytes:              n.Bytes,
		HitBytes:           n.HitBytes,
		HitRatio:           ratio(n.Hits, n.Requests),
		ByteHitRatio:       ratio(n.HitBytes, n.Bytes),
		LatencySavingRatio: ratio(n.HitDelay, n.Delay),
		Evictions:          n.Evictions,
		EvictionRuns:       n.EvictionRuns,
		WrittenBytes:       n.WrittenBytes,
		PrefetchedBytes:    n.PrefetchedBytes,
		PrefetchUsedRatio:  ratio(n.UsedPrefetchBytes, n.PrefetchedBytes),
		TrafficBytes:       n.Bytes - n.HitBytes + n.PrefetchedBytes,
	}
}

func ratio(part, whole int64) *float64 {
	if whole == 0 {
		return nil
	}
	return new(float64(part) / float64(whole))
}
