package policy

import "github.com/hitpoint-cache/hitpoint/core/cache"

var s3fifoEntry = Entry{
	Name: "s3fifo",
	Help: "S3-FIFO: newcomers prove themselves in a small queue before they reach the main one.",
	New:  func(v *cache.View, _ Args) cache.Policy { return &s3fifo{segments: newSegments(v)} },
}

const (
	s3Small segment = iota + 1
	s3Main
	s3Ghost

	s3SmallPercent = 10
	s3GhostPercent = 90
	s3MostHits     = 3
)

// s3fifo is the policy of Yang and others (SOSP 2023). An object's hits, up to three, sit above
// its segment in its Mark.
type s3fifo struct {
	segments
	// entrance is the queue that the admitted newcomer will join.
	entrance segment
}

func (p *s3fifo) Admit(r *cache.Request) bool {
	p.entrance = s3Small
	if p.of(r.ID) == s3Ghost {
		p.move(r.ID, nowhere)
		p.entrance = s3Main
	}
	return p.view.Charge(r) <= p.view.Share(s3SmallPercent)
}

func (p *s3fifo) Store(r *cache.Request) { p.move(r.ID, p.entrance) }

func (p *s3fifo) Touch(r *cache.Request) {
	if p.hits(r.ID) < s3MostHits {
		p.view.Object(r.ID).Mark += 1 << segmentBits
	}
}

func (p *s3fifo) Evict(*cache.Request) cache.ID {
	if p.bytes(s3Main) <= p.view.Capacity-p.view.Share(s3SmallPercent) {
		for !p.empty(s3Small) {
			oldest := p.oldest(s3Small)
			if p.hits(oldest) < 2 {
				p.move(oldest, s3Ghost)
				p.trim(s3Ghost, p.view.Share(s3GhostPercent))
				return oldest
			}
			p.move(oldest, s3Main)
		}
	}
	for {
		oldest := p.oldest(s3Main)
		hits := p.hits(oldest)
		if hits == 0 {
			return p.move(oldest, nowhere)
		}
		p.move(oldest, s3Main)
		p.view.Object(oldest).Mark += (hits - 1) << segmentBits
	}
}

func (p *s3fifo) hits(id cache.ID) uint32 { return p.view.Object(id).Mark >> segmentBits }
