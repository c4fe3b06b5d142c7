//go:build !unix

package bench

import (
	"math"
	"os"
)

// peakMiB is not known on this system.
func peakMiB(*os.ProcessState) float64 { return math.NaN() }
