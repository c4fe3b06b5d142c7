package cache

// Directory describes the objects that a cache is asked for.
//
// With one cache a client, each cache gives its few objects IDs of its own, so that its tables
// stay small. Trace-wide IDs are then called global, and the cache's local. Until Renumber is
// called the two are the same.
type Directory struct {
	// Facts is indexed by global ID.
	Facts []Facts

	local, global []ID
}

// Renumber starts a new local numbering, in time proportional to the length of the last one.
func (d *Directory) Renumber() {
	if d.local == nil {
		d.local = make([]ID, len(d.Facts))
	}
	for _, id := range d.global {
		d.local[id] = None
	}
	d.global = append(d.global[:0], None)
}

// Local returns the cache's ID for an object, giving it one on first use.
func (d *Directory) Local(global ID) ID {
	if d.global == nil {
		return global
	}
	if d.local[global] == None {
		d.local[global] = ID(len(d.global))
		d.global = append(d.global, global)
	}
	return d.local[global]
}

// Global returns the trace-wide ID of one of the cache's objects.
func (d *Directory) Global(local ID) ID {
	if d.global == nil {
		return local
	}
	return d.global[local]
}
