// Package policy holds the eviction policies, one to a file, and the catalogue that names them.
// The command's help, the page's controls and the worker's checks all read the catalogue.
package policy

import (
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Catalogue lists the built-in policies.
func Catalogue() []Entry { return slices.Clone(catalogue) }

var catalogue = []Entry{
	hpEntry,
	hpAutoEntry,
	lruEntry,
	fifoEntry,
	lfuEntry,
	sizeEntry,
	hyperGEntry,
	gdsEntry,
	gdsfEntry,
	lfudaEntry,
	rfsdEntry,
	ngramEntry,
	prefetchEntry,
	nbAWRPDAEntry,
	wrpEntry,
	awrpEntry,
	clockEntry,
	sieveEntry,
	s3fifoEntry,
	arcEntry,
	wTinyLFUEntry,
	lhdEntry,
	chromiumEntry,
	firefoxEntry,
	beladyEntry,
	beladySizeEntry,
}

// Entry describes a policy and makes instances of it.
type Entry struct {
	Name string `json:"name"`
	// Alias is another name for the policy, if it has one.
	Alias string `json:"alias,omitempty"`
	// Help is one line on who is evicted.
	Help   string  `json:"help"`
	Params []Param `json:"params,omitempty"`
	// Clairvoyant policies read Request.Next, and so run only in the simulator.
	Clairvoyant bool `json:"clairvoyant,omitempty"`
	// Learns says that the policy is a cache.Learner.
	Learns bool `json:"learns,omitempty"`
	// Needs is what a trace must have for the policy to mean anything.
	Needs Need `json:"-"`

	New func(v *cache.View, args Args) cache.Policy `json:"-"`
}

// Need is a set of things that a trace may lack.
type Need uint8

// What a policy may need.
const (
	Times Need = 1 << iota
	Sizes
	Delays
)
