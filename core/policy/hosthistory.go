package policy

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/core/portable"
)

const (
	weekDays  = 7
	monthDays = 30
	// longAgo is a day before any trace.
	longAgo = math.MinInt32
)

// HostLists names the hosts seen today, yesterday, and in the 7 and the 30 days before today.
type HostLists struct {
	Today, Yesterday, Week, Month []cache.Group
}

// hostHistory stands in for a list of hosts for each UTC day. All that is ever asked of those
// lists is a host's latest day before today, so its last two days are enough.
type hostHistory struct {
	today int64
	seen  map[cache.Group]hostDays
}

type hostDays struct{ latest, before int64 }

// since counts the days back to the latest visit before today.
func (d hostDays) since(today int64) int64 {
	if d.latest < today {
		return today - d.latest
	}
	return max(1, today-d.before)
}

func (h *hostHistory) visit(host cache.Group, now int64) {
	if today := cache.Whole(now, cache.Day); today != h.today {
		h.today = today
		maps.DeleteFunc(h.seen, func(_ cache.Group, d hostDays) bool { return d.since(today) > monthDays })
	}
	if days := h.days(host); days.latest != h.today {
		h.set(host, hostDays{h.today, days.latest})
	}
}

func (h *hostHistory) daysSince(host cache.Group, now int64) int64 {
	return h.days(host).since(cache.Whole(now, cache.Day))
}

func (h *hostHistory) days(host cache.Group) hostDays {
	if days, ok := h.seen[host]; ok {
		return days
	}
	return hostDays{longAgo, longAgo}
}

func (h *hostHistory) set(host cache.Group, days hostDays) {
	if h.seen == nil {
		h.seen = map[cache.Group]hostDays{}
	}
	h.seen[host] = days
}

func (h *hostHistory) hosts() []cache.Group {
	hosts := slices.Collect(maps.Keys(h.seen))
	portable.Sort(hosts, cmp.Compare)
	return hosts
}

func (h *hostHistory) lists(now int64) (lists HostLists) {
	today := cache.Whole(now, cache.Day)
	for _, host := range h.hosts() {
		days := h.seen[host]
		if days.latest >= today {
			lists.Today = append(lists.Today, host)
		}
		since := days.since(today)
		if since <= 1 {
			lists.Yesterday = append(lists.Yesterday, host)
		}
		if since <= weekDays {
			lists.Week = append(lists.Week, host)
		}
		if since <= monthDays {
			lists.Month = append(lists.Month, host)
		}
	}
	return lists
}

func (h *hostHistory) state(c *cache.Codec) {
	cache.Int(c, &h.today)
	hosts := h.hosts()
	cache.Slice(c, &hosts, func(host *cache.Group) {
		days := h.days(*host)
		cache.Int(c, host)
		cache.Int(c, &days.latest)
		cache.Int(c, &days.before)
		h.set(*host, days)
	})
}
