package live

import (
	"slices"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// sweepSlack is how many keys may be added, beyond a doubling, before forgotten ones are swept.
const sweepSlack = 256

// names numbers the keys, and the hosts and sections that they belong to.
type names struct {
	keys, groups numbering
	// objects and the directory's facts are indexed by a key's number.
	objects   []object
	directory cache.Directory
	// variants lists, by URL, the keys that have a variant.
	variants map[string][]cache.ID
	sweepAt  int
}

// object is what the latest download of a key showed.
type object struct {
	size  int64
	delay uint32
	// plain says that a bare GET of the URL is the request that the page makes.
	plain bool
}

func newNames() names {
	return names{
		keys:      newNumbering(),
		groups:    newNumbering(),
		objects:   make([]object, 1),
		directory: cache.Directory{Facts: make([]cache.Facts, 1)},
		variants:  map[string][]cache.ID{},
		sweepAt:   sweepSlack,
	}
}

func urlOf(key string) string {
	url, _, _ := strings.Cut(key, " ")
	return url
}

func (n *names) intern(key, mime string, config *Config) cache.ID {
	id, isNew := n.keys.number(key)
	if isNew {
		url := urlOf(n.keys.names[id])
		hostName, sectionName := resource.Groups(url, config.Scope)
		host, _ := n.groups.number(hostName)
		section, _ := n.groups.number(sectionName)
		*cache.At(&n.objects, id) = object{}
		*cache.At(&n.directory.Facts, id) = cache.Facts{
			Hash: hash(url, config.Secret),
			Host: cache.Group(host), Section: cache.Group(section),
			Type: resource.TypeOf(mime, url),
		}
		n.listVariant(id)
	}
	return id
}

func (n *names) listVariant(id cache.ID) {
	if url, _, varies := strings.Cut(n.keys.names[id], " "); varies {
		n.variants[url] = append(n.variants[url], id)
	}
}

// under lists the known keys of a URL.
func (n *names) under(url string) []cache.ID {
	ids := slices.Clone(n.variants[url])
	if id, known := n.keys.numbers[url]; known {
		ids = append(ids, id)
	}
	return ids
}

func (n *names) rehash(secret [2]uint64) {
	for id, key := range n.keys.names {
		n.directory.Facts[id].Hash = hash(urlOf(key), secret)
	}
}

// sweep frees the numbers that are neither resident nor remembered by the policy. It waits until
// the keys have doubled, so its cost for each new key is constant.
func (n *names) sweep(c *cache.Cache) {
	if len(n.keys.numbers) < n.sweepAt {
		return
	}
	keys, groups := make([]bool, len(n.keys.names)), make([]bool, len(n.groups.names))
	if policy, ok := c.Policy().(cache.Rememberer); ok {
		policy.Remembered(
			func(id cache.ID) { *cache.At(&keys, id) = true },
			func(group cache.Group) { *cache.At(&groups, cache.ID(group)) = true })
	}
	clear(n.variants)
	for i, facts := range n.directory.Facts {
		if id := cache.ID(i); keys[id] || c.Resident(id) {
			keys[id], groups[facts.Host], groups[facts.Section] = true, true, true
			n.listVariant(id)
		} else {
			n.objects[id], n.directory.Facts[id] = object{}, cache.Facts{}
		}
	}
	n.keys.keep(keys)
	n.groups.keep(groups)
	n.sweepAt = 2*len(n.keys.numbers) + sweepSlack
}

// numbering gives names dense numbers from 1, the lowest free one first.
type numbering struct {
	// names has "" for a free number.
	names   []string
	numbers map[string]cache.ID
	// next is at or below the lowest free number.
	next int
}

func newNumbering() numbering {
	return numbering{names: []string{""}, numbers: map[string]cache.ID{}, next: 1}
}

func (n *numbering) number(name string) (id cache.ID, isNew bool) {
	if id, known := n.numbers[name]; known {
		return id, false
	}
	for n.next < len(n.names) && n.names[n.next] != "" {
		n.next++
	}
	// The copy lets go of the batch that the name is a part of.
	id, name = cache.ID(n.next), strings.Clone(name)
	*cache.At(&n.names, id), n.numbers[name] = name, id
	n.next++
	return id, true
}

func (n *numbering) keep(kept []bool) {
	for id, name := range n.names {
		if !kept[id] {
			delete(n.numbers, name)
			n.names[id] = ""
		}
	}
	n.next = 1
}
