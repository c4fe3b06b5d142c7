package watch

import (
	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Scene is a story with the cache that plays it. Spec must be an hp.
type Scene struct {
	Story              *Story
	Spec               policy.Spec
	Capacity, Overhead int64
}

// Frame is the cache just after one request.
type Frame struct {
	// Position counts the requests so far, and Day the days, from 1.
	Position, Day int
	NewDay        bool
	// Subject is the object asked for, and Host what the policy takes for its host.
	Subject Resident
	Host    string
	Hit     bool
	// Stored is false for an object that is larger than the cache.
	Stored bool
	// Residents are in order of last use. This request's victims are among them, where they stood.
	Residents []Resident
	// Runs holds every eviction run so far.
	Runs             []Run
	Today, Yesterday []string
	Used, Hits       int64
}

// Resident is an object with its hit points. A victim has those with which it left.
type Resident struct {
	ID   cache.ID
	Name string
	HP   int
	// Before is the HP that it had before the request.
	Before  int
	Evicted bool
}

// Run is one eviction run, with its victims in the order in which they went.
type Run struct {
	Position int
	Cause    string
	Victims  []string
}

// player is a real cache, part of the way through a story.
type player struct {
	Scene
	cache    *cache.Cache
	hp       policy.HitPoints
	groups   []string
	position int
	victims  []cache.ID
	runs     []Run
}

func (s Scene) open() *player {
	p := &player{Scene: s}
	numbers := map[string]cache.Group{}
	group := func(name string) cache.Group {
		if _, known := numbers[name]; !known {
			numbers[name] = cache.Group(len(p.groups))
			p.groups = append(p.groups, name)
		}
		return numbers[name]
	}
	directory := &cache.Directory{}
	for _, o := range s.Story.Objects {
		directory.Facts = append(directory.Facts, cache.Facts{Host: group(o.Host), Section: group(o.Section)})
	}
	p.cache = cache.New(cache.Config{
		Capacity: s.Capacity, Overhead: s.Overhead, Directory: directory,
		Evicted: func(id cache.ID) { p.victims = append(p.victims, id) },
	}, s.Spec.New)
	p.hp = p.cache.Policy().(policy.HitPoints)
	return p
}

func (p *player) step() (hit bool) {
	r := p.Story.Requests[p.position]
	p.position++
	p.victims = p.victims[:0]
	hit = p.cache.Access(&cache.Request{ID: r.ID, Time: r.Time, Size: r.Size})
	if len(p.victims) > 0 {
		run := Run{Position: p.position, Cause: p.Story.Objects[r.ID].Name}
		for _, id := range p.victims {
			run.Victims = append(run.Victims, p.Story.Objects[id].Name)
		}
		p.runs = append(p.runs, run)
	}
	return hit
}

// NextRun returns the first position after the given one that evicts, or else the last position.
func (s Scene) NextRun(after int) int {
	p := s.open()
	for p.position < len(s.Story.Requests) && (p.position <= after || len(p.victims) == 0) {
		p.step()
	}
	return p.position
}

// At returns the frame at a position from 1 to the number of requests.
func (s Scene) At(position int) Frame {
	p := s.open()
	for p.position < position-1 {
		p.step()
	}
	r := s.Story.Requests[position-1]
	day := func(i int) int { return int(cache.Whole(s.Story.Requests[max(i, 0)].Time, cache.Day)) }
	f := Frame{Position: position, Day: day(position-1) - day(0) + 1, NewDay: day(position-1) != day(position-2)}
	f.Subject = Resident{ID: r.ID, Name: s.Story.Objects[r.ID].Name}
	for _, id := range p.cache.ResidentIDs() {
		if id == r.ID {
			f.Subject.Before = p.hp.HP(id)
		} else {
			f.Residents = append(f.Residents, Resident{ID: id, Name: s.Story.Objects[id].Name, Before: p.hp.HP(id)})
		}
	}

	f.Hit = p.step()

	for i := range f.Residents {
		o := &f.Residents[i]
		if o.HP, o.Evicted = o.Before, !p.cache.Resident(o.ID); !o.Evicted {
			o.HP = p.hp.HP(o.ID)
		}
	}
	if f.Stored = p.cache.Resident(r.ID); f.Stored {
		f.Subject.HP = p.hp.HP(r.ID)
		f.Residents = append(f.Residents, f.Subject)
	}
	if f.Host = s.Story.Objects[r.ID].Host; s.Spec.Args["group"].Text == "section" {
		f.Host = s.Story.Objects[r.ID].Section
	}
	lists := p.hp.Hosts(r.Time)
	f.Today, f.Yesterday = p.names(lists.Today), p.names(lists.Yesterday)
	f.Runs, f.Used, f.Hits = p.runs, p.cache.Used, p.cache.Counts.Hits
	return f
}

func (p *player) names(groups []cache.Group) (names []string) {
	for _, group := range groups {
		names = append(names, p.groups[group])
	}
	return names
}
