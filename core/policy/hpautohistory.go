package policy

import (
	"math"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/learn"
)

const (
	// A page view starts with an HTML file or after pagePause, and lasts at most longestPage
	// requests. A pause of sessionPause ends the trail of pages.
	pagePause    = 10 * cache.Second
	sessionPause = 30 * cache.Minute
	longestPage  = 64
	trailLength  = 64
	recentHosts  = 64
)

// The features of an object, as indexes of a learn.ReuseVector. Times are counted in requests.
const (
	featureOne      = iota // always 1
	featureAge             // log of the time since its last use
	featureHostAge         // log of the time since its host's last use
	featureViews           // log of the number of page views that used it
	featureExpected        // 1 if it came with the current page last time, and has yet to this time
	featureOnTrail         // 1 if its page is the current one, or one that Back leads to
	featureOverdue         // log of its age over its usual gap, once that is above 1
)

// browsing follows where a cache's user is, and gives the features of an object from there.
type browsing struct {
	view *cache.View
	time int64
	// page is the name of the current page, whose view began at the clock pageStart.
	page      uint32
	pageStart int64
	// trail is a ring of the names of the pages that Back leads to. top is the current one's step.
	trail [trailLength]uint32
	top   uint8
	hosts []recentHost
}

// recentHost is a slot that has belonged to a host from the clock since.
type recentHost struct {
	group       cache.Group
	since, last int64
}

// footprint is what an object's uses have left behind.
type footprint struct {
	views uint32
	// gap is a moving mean of the log of the time between views.
	gap float32
	// page, its step on the trail and the host's slot are those of the last use.
	page       uint32
	step, host uint8
}

// memory is all that is remembered of an object. It is zero for one that is not remembered.
type memory struct {
	footprint
	last int64
	// name stands in for the ID, which a worker may give to another object once this one is
	// forgotten. It is the clock of the first use.
	name uint32
	// probe is the slot of the latest probe of the object.
	probe uint8
	html  bool
}

// note moves on to a request, and adds it to the memory of its object.
func (b *browsing) note(r *cache.Request, m *memory) {
	clock, known := b.view.Clock, m.last > 0
	if !known {
		m.name, m.html = uint32(clock), b.view.Facts(r.ID).Type == cache.HTML
	}
	pause := r.Time - b.time
	b.time = r.Time
	if pause > sessionPause {
		clear(b.trail[:])
	}
	if m.html || pause > pagePause {
		b.open(m)
	} else if clock-b.pageStart >= longestPage {
		b.pageStart = clock
	}
	if !known || m.last < b.pageStart {
		gap := float32(roughLog(clock - m.last))
		if m.views > 1 {
			gap = (gap + m.gap) / 2
		}
		m.views, m.gap = max(m.views, m.views+1), gap
	}
	if !known || b.hosts[m.host].since > m.last {
		m.host = b.slotOf(b.view.Facts(r.ID).Host)
	}
	b.hosts[m.host].last = clock
	m.last, m.page, m.step = clock, b.page, b.top
}

// open starts a page view: a step back if the page is on the trail, or else a step on.
func (b *browsing) open(m *memory) {
	if m.last > 0 && b.trail[m.step] == m.name {
		for ; b.top != m.step; b.top = (b.top + trailLength - 1) % trailLength {
			b.trail[b.top] = 0
		}
	} else {
		b.top = (b.top + 1) % trailLength
		b.trail[b.top] = m.name
	}
	b.page, b.pageStart = m.name, b.view.Clock
}

// slotOf finds a host's slot, or gives it the one that has been idle for longest.
func (b *browsing) slotOf(group cache.Group) uint8 {
	idlest := 0
	for slot, host := range b.hosts {
		if host.group == group {
			return uint8(slot)
		}
		if host.last < b.hosts[idlest].last {
			idlest = slot
		}
	}
	if len(b.hosts) < recentHosts {
		idlest, b.hosts = len(b.hosts), append(b.hosts, recentHost{})
	}
	b.hosts[idlest] = recentHost{group: group, since: b.view.Clock}
	return uint8(idlest)
}

// features describes, as of now, an object that was last used at the clock last.
func (b *browsing) features(f *footprint, last int64, x *learn.ReuseVector) {
	hostLast := last
	if host := &b.hosts[f.host]; host.since <= last {
		hostLast = host.last
	}
	age := roughLog(b.view.Clock - last + 1)
	x[featureOne] = 1
	x[featureAge] = age
	x[featureHostAge] = roughLog(b.view.Clock - hostLast + 1)
	x[featureViews] = roughLog(int64(f.views))
	x[featureExpected] = oneIf(f.page == b.page && f.page != 0 && last < b.pageStart)
	x[featureOnTrail] = oneIf(b.trail[f.step%trailLength] == f.page)
	late := age - float64(f.gap)
	x[featureOverdue] = float64(late * oneIf(f.views > 1) * oneIf(late > 0))
}

func oneIf(fact bool) float64 {
	one := 0
	if fact {
		one = 1
	}
	return float64(one)
}

// roughLog is the natural logarithm at powers of two, and a straight line between them.
func roughLog(n int64) float64 {
	return float64(float64(int64(math.Float64bits(float64(n)))-1023<<52) * (math.Ln2 / (1 << 52)))
}

func (b *browsing) state(c *cache.Codec) {
	cache.Each(c, &b.time, &b.pageStart)
	cache.Int(c, &b.page)
	for step := range b.trail {
		cache.Int(c, &b.trail[step])
	}
	cache.Int(c, &b.top)
	cache.Slice(c, &b.hosts, func(host *recentHost) {
		cache.Int(c, &host.group)
		cache.Each(c, &host.since, &host.last)
	})
	c.Require(b.top < trailLength && len(b.hosts) <= recentHosts)
}

func (b *browsing) memoryState(c *cache.Codec, m *memory) {
	if cache.Int(c, &m.last); m.last == 0 {
		return
	}
	cache.Each(c, &m.views, &m.page, &m.name)
	cache.Each(c, &m.step, &m.host, &m.probe)
	float32State(c, &m.gap)
	c.Bool(&m.html)
	c.Require(m.last > 0 && m.step < trailLength && int(m.host) < len(b.hosts))
}

func float32State(c *cache.Codec, v *float32) {
	wide := float64(*v)
	c.Float(&wide)
	*v = float32(wide)
}
