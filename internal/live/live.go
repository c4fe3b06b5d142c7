// Package live is the index of a Service Worker's cache: a cache.Cache that is fed URLs for
// months, in bounded memory. It decides what stays; the worker's script stores and deletes.
//
// An Index is a function of the batches it is given, so a saved state and the batches since
// restore it exactly. The package is compiled into the worker's core, and so keeps clear of
// fmt, time and encoding/json.
package live

import (
	"errors"
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Config is what the site chose.
type Config struct {
	Scope, Policy    string
	Budget, Overhead int64
	// Secret is zero unless the worker records. It then keys the hashes of URLs, which a
	// recording has to carry.
	Secret [2]uint64
}

// Index knows which keys are resident. A key is a URL or, for a response that varies, a URL,
// a space and the variant.
type Index struct {
	config Config
	cache  *cache.Cache
	names  names

	revalidations, repairs int64
	notStored              []tally
	// hinted says that the latest request's hints have been handed out.
	hinted bool

	changes  changes
	recorder *recorder
}

type tally struct {
	reason string
	count  int64
}

// New returns an empty index.
func New(config Config) (*Index, error) {
	x := &Index{names: newNames()}
	return x, x.open(config)
}

// open gives the index an empty cache.
func (x *Index) open(config Config) error {
	spec, err := policy.Parse(config.Policy)
	switch {
	case err != nil:
		return err
	case spec.Entry.Clairvoyant:
		return errors.New("policy " + strconv.Quote(config.Policy) + " needs to know the future")
	case config.Budget < 1 || config.Budget > cache.MaxCapacity || config.Overhead < 0:
		return errors.New("the budget or the overhead is out of range")
	}
	x.config = config
	x.cache = cache.New(cache.Config{
		Capacity:  config.Budget,
		Overhead:  config.Overhead,
		Directory: &x.names.directory,
		Evicted:   func(id cache.ID) { x.changes.touch(id) },
	}, spec.New)
	return nil
}

// Configure applies the options of a new deploy, and keeps the residents as far as they fit.
// A new budget alone also keeps what the policy has learned.
func (x *Index) Configure(config Config, now int64) (Plan, error) {
	old, oldConfig := x.cache, x.config
	if config.Secret != noSecret && oldConfig.Secret != noSecret {
		config.Secret = oldConfig.Secret
	}
	if config == oldConfig {
		return Plan{}, nil
	}
	if err := x.open(config); err != nil {
		return Plan{}, err
	}
	x.names.rehash(config.Secret)
	if samePolicy(config.Policy, oldConfig.Policy) && config.Overhead == oldConfig.Overhead {
		x.cache = old
	} else {
		x.takeOver(old, now)
	}
	x.cache.Resize(config.Budget)
	plan := x.plan()
	plan.Reconfigured = true
	return plan, nil
}

func samePolicy(a, b string) bool {
	first, _ := policy.Parse(a)
	second, _ := policy.Parse(b)
	return first.Canonical() == second.Canonical()
}

// takeOver makes room for all of another cache's residents, so that the new policy is the one
// to choose among them.
func (x *Index) takeOver(old *cache.Cache, now int64) {
	x.cache.Counts = old.Counts
	x.cache.Resize(max(x.config.Budget, old.Used+int64(old.Residents)*x.config.Overhead))
	for _, id := range old.ResidentIDs() {
		o := &x.names.objects[id]
		if !x.cache.Adopt(&cache.Request{ID: id, Size: o.size, Delay: o.delay, Time: now}) {
			x.changes.touch(id)
		}
	}
}
