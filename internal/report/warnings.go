package report

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/core/sim"
	"github.com/hitpoint-cache/hitpoint/traces"
)

// Warnings says what the readers assumed and what the trace cannot show. It names the policies
// that this makes meaningless: those among specs or, if that is nil, in the catalogue.
func Warnings(t *sim.Trace, read *traces.Report, specs []policy.Spec) []string {
	if specs == nil {
		for _, entry := range policy.Catalogue() {
			specs = append(specs, policy.Spec{Text: entry.Name, Entry: entry})
		}
	}
	warnings := slices.Clone(read.Warnings)
	lacks := func(need policy.Need, warning string) {
		if read.Has&need != 0 {
			return
		}
		var names []string
		for _, spec := range specs {
			if spec.Needs()&need != 0 {
				names = append(names, spec.Text)
			}
		}
		if names != nil {
			warning += " That makes " + List(names) + " meaningless."
		}
		warnings = append(warnings, warning)
	}
	lacks(policy.Sizes, "The trace has no sizes, so each object counts as 1 byte and a cache's size is a number of objects.")
	lacks(policy.Times, "The trace has no times, so it runs in the order of its records.")
	lacks(policy.Delays, "The trace has no delays, so it cannot show the time saved.")

	if t.Len() == 0 {
		return warnings
	}
	if host := t.Facts[t.Object.At(0)].Host; !slices.ContainsFunc(t.Facts[1:], func(f cache.Facts) bool { return f.Host != host }) {
		warnings = append(warnings, "The trace has one host, so host history cannot tell objects apart; hp:group=section goes by the first folder instead.")
	}
	if read.Has&policy.Times != 0 && cache.Whole(t.Time.At(0), cache.Day) == cache.Whole(t.Time.At(t.Len()-1), cache.Day) {
		warnings = append(warnings, "The trace lies within a single UTC day, so nothing can be learned from the day before.")
	}
	return warnings
}
