// Package experiment sets up each paper's experiment, for the command and the page alike.
package experiment

import (
	"errors"
	"strconv"
	"strings"
)

// Experiment is one paper's comparison. Policies, Sizes and Filter are written as a user types them.
type Experiment struct {
	Name, Title string
	// Paper cites the paper, and Claim is what it says that the comparison shows.
	Paper, Claim string
	// Policies starts with the paper's own.
	Policies, Sizes []string
	PerClient       bool
	Filter          string
	// Train is the share of the requests that only trains, or 0.
	Train float64
	// NextDay says to train on one day and test on the next. BusiestDays finds them in a trace.
	NextDay bool
}

// All returns the experiments.
func All() []Experiment {
	return []Experiment{
		{
			Name:     "hp",
			Title:    "Hit points with host history",
			Paper:    "Jarukasemratana and Murata, Improved Web Cache Replacement Policy Using Web Usage Data",
			Claim:    "In a browser, hp has more hits than lru up to 1 MB, as many from 2 MB, and more than size and hybrid at every size.",
			Policies: []string{"hp", "lru", "size", "hybrid"},
			Sizes: []string{
				"4KiB", "8KiB", "16KiB", "32KiB", "64KiB", "128KiB", "256KiB", "512KiB", "1MiB", "2MiB", "4MiB", "8MiB",
			},
			PerClient: true,
			Filter:    "http",
		},
		{
			Name:     "rfsd",
			Title:    "RFSD scores ranked by k-means",
			Paper:    "Rajaby and Çavdar, Enhanced Web Cache Replacement Policy Based on Data Mining and RFSD Scoring",
			Claim:    "Trained on the day before, rfsd has more hits and saves more time than lru, lfu and size, and in a small cache more bytes too.",
			Policies: []string{"rfsd", "lru", "lfu", "size"},
			Sizes:    []string{"16KiB", "32KiB", "64KiB", "128KiB", "256KiB", "512KiB", "1MiB", "2MiB", "4MiB"},
			Filter:   "classic",
			NextDay:  true,
		},
		{
			Name:     "prefetch",
			Title:    "A hybrid cache with prefetching",
			Paper:    "Ghosh and Jain, Hybrid Cache Replacement Policy for Proxy Server",
			Claim:    "In a proxy, prefetch beats fifo, lru and lfu by up to 21% in hits, 16% in bytes and 18% in time saved.",
			Policies: []string{"prefetch", "fifo", "lru", "lfu"},
			Sizes:    proxySizes(),
			Filter:   "http",
			Train:    0.5,
		},
		{
			Name:     "ngram",
			Title:    "GDSF with n-gram prediction",
			Paper:    "Yang and Zhang, Web-Log Mining for Predictive Web Caching",
			Claim:    "On a server's log, ngram has more hits than gdsf, gds, lfuda and lru, and ngram:cost=size hits more bytes than lfuda.",
			Policies: []string{"ngram", "ngram:cost=size", "gdsf", "gds", "lfuda", "lru"},
			// The paper spans 24KB to 2.4MB on the NASA log, and 31KB to 3.1MB on the EPA log.
			Sizes:  []string{"24KB", "31KB", "100KB", "240KB", "310KB", "1MB", "2.4MB", "3.1MB"},
			Filter: "http",
			Train:  0.5,
		},
		{
			Name:     "nb-awrp-da",
			Title:    "Naive Bayes AWRP with dynamic aging",
			Paper:    "Olanrewaju and others, Intelligent Web Proxy Cache Replacement Algorithm Based on Adaptive Weight Ranking Policy via Dynamic Aging",
			Claim:    "nb-awrp-da should have more hits and hit more bytes than awrp. The paper proposes this and measures nothing.",
			Policies: []string{"nb-awrp-da", "awrp", "wrp", "lfuda", "lru"},
			Sizes:    proxySizes(),
			Filter:   "classic",
			Train:    0.7,
		},
	}
}

func proxySizes() []string {
	return []string{"64KiB", "128KiB", "256KiB", "512KiB", "1MiB", "2MiB", "4MiB", "8MiB", "16MiB"}
}

// Find returns the experiment with a name.
func Find(name string) (Experiment, error) {
	var names []string
	for _, e := range All() {
		if e.Name == name {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Experiment{}, errors.New("unknown experiment " + strconv.Quote(name) + "; the experiments are " + strings.Join(names, ", "))
}
