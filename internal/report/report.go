// Package report puts results and traces into the words and files that users get. The command
// and the page share it, so that they say the same.
package report

import (
	"encoding/csv"
	"encoding/json"
	"io"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Document is the JSON of a run. Fields may be added, but none changed.
type Document struct {
	Trace   *traces.Report `json:"trace"`
	Results []sim.Result   `json:"results"`
}

// JSON writes a run's Document.
func JSON(w io.Writer, trace *traces.Report, results []sim.Result) error {
	return Encode(w, Document{trace, results})
}

// Encode writes any value as JSON, laid out as a Document is.
func Encode(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// CSV writes a row for each result, under the JSON's names. A ratio that is null is left empty.
func CSV(w io.Writer, results []sim.Result) error {
	whole := func(n int64) string { return strconv.FormatInt(n, 10) }
	ratio := func(r *float64) string {
		if r == nil {
			return ""
		}
		return strconv.FormatFloat(*r, 'f', -1, 64)
	}
	rows := [][]string{{
		"policy", "capacity", "requests", "hits", "bytes", "hit_bytes", "hit_ratio", "byte_hit_ratio", "latency_saving_ratio",
		"evictions", "eviction_runs", "written_bytes", "prefetched_bytes", "prefetch_used_ratio", "traffic_bytes", "sampled",
	}}
	for _, r := range results {
		rows = append(rows, []string{
			traces.TextCell(r.Policy), whole(r.Capacity), whole(r.Requests), whole(r.Hits), whole(r.Bytes), whole(r.HitBytes),
			ratio(r.HitRatio), ratio(r.ByteHitRatio), ratio(r.LatencySavingRatio), whole(r.Evictions), whole(r.EvictionRuns),
			whole(r.WrittenBytes), whole(r.PrefetchedBytes), ratio(r.PrefetchUsedRatio), whole(r.TrafficBytes), strconv.FormatBool(r.Sampled),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}
