package generate

import (
	"strconv"

	"github.com/hitpoint-cache/hitpoint/core/cache"
	"github.com/hitpoint-cache/hitpoint/internal/resource"
)

// web is the sites that people browse. A page is made when it is first visited, from nothing but
// the seed and its address, so the web is the same whoever visits it in whichever order.
type web struct {
	seed    uint64
	pages   map[address]*page
	objects map[string]*object
}

// address is a page of a site. Page 0 is the home page.
type address struct{ site, page int }

type page struct {
	// objects starts with the page's own text.
	objects []*object
	// links are pages of the same site, the likeliest first.
	links []int
}

type object struct {
	id   cache.ID
	url  string
	kind cache.Type
	size int64
	// delay is the usual time of a download, in seconds.
	delay float64
}

// site is what the pages of one host share.
type site struct {
	url          string
	pages, icons int
	// latency is in seconds, and bandwidth in bytes a second.
	latency, bandwidth float64
}

const sites = 20_000

var sections = [...]string{"news", "docs", "people", "shop"}

func (w *web) site(number int) site {
	d := diceFor(w.seed, uint64(number))
	return site{
		url:   "http://site" + strconv.Itoa(number+1) + ".example/",
		pages: 2 + int(d.lognormal(25, 1)), icons: 1 + int(d.lognormal(4, 0.8)),
		latency: d.lognormal(0.65, 0.7), bandwidth: d.lognormal(30_000, 0.7),
	}
}

func (w *web) page(at address) *page {
	if p := w.pages[at]; p != nil {
		return p
	}
	s, d, p := w.site(at.site), diceFor(w.seed, uint64(at.site), uint64(at.page)), &page{}
	w.pages[at] = p
	add := func(path string, kind cache.Type, median, sigma float64) {
		p.objects = append(p.objects, w.object(s, s.url+path, kind, median, sigma))
	}
	name := sections[at.page%len(sections)] + "/" + strconv.Itoa(at.page)
	switch {
	case at.page == 0:
		add("", cache.HTML, 2100, 1.1)
	case d.chance(0.15): // a download, which leads nowhere
		add("files/"+strconv.Itoa(at.page)+".pdf", cache.Application, 4000, 2.7)
		return p
	default:
		add(name+".html", cache.HTML, 2100, 1.1)
	}
	for icon := range s.icons {
		if icon == 0 || d.chance(0.55) {
			add("icons/"+strconv.Itoa(icon)+".gif", cache.Image, 900, 1.2)
		}
	}
	for picture := range int(d.lognormal(0.9, 1)) {
		add(name+"-"+strconv.Itoa(picture)+".jpg", cache.Image, 5500, 1.6)
	}
	for range 2 + d.Below(6) {
		p.links = append(p.links, 1+d.Below(s.pages-1))
	}
	return p
}

func (w *web) object(s site, url string, kind cache.Type, median, sigma float64) *object {
	if w.objects[url] == nil {
		d := diceFor(w.seed, resource.Hash(url))
		size := d.size(median, sigma)
		w.objects[url] = &object{cache.ID(len(w.objects) + 1), url, kind, size, s.latency + float64(size)/s.bandwidth}
	}
	return w.objects[url]
}
