package view

import (
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/ui/internal/statetest"
)

var (
	menus = regexp.MustCompile(`<select.*?</select>`)
	tags  = regexp.MustCompile(`<[^>]*>`)
	ids   = regexp.MustCompile(` id="[^"]*"`)
)

func markup(p *statetest.Page) (all string) {
	for _, region := range Page(p.State) {
		all += region.HTML
	}
	return all
}

func wantText(t *testing.T, p *statetest.Page, wanted ...string) {
	t.Helper()
	text := html.UnescapeString(tags.ReplaceAllString(menus.ReplaceAllString(markup(p), "_"), ""))
	for _, want := range wanted {
		if !strings.Contains(strings.ReplaceAll(text, "\u00a0", " "), want) {
			t.Errorf("%q is missing from: %s", want, text)
		}
	}
}

// onURLs runs a trace with an object of one byte for each letter.
func onURLs(link, letters string) *statetest.Page {
	p := statetest.Open(link)
	p.Drop(map[string]string{"t.csv": "url,size\n" + strings.Join(strings.Split(letters, ""), ",1\n") + ",1\n"})
	return p.Settle()
}

func TestTheSentenceNamesTheBest(t *testing.T) {
	// With room for two or three, lfu keeps a and hits 3 of 13; lru hits once. With room for four they are level.
	const letters = "aabcdabcdaefg"
	for link, want := range map[string][]string{
		"policy=lru,lfu,belady&size=2,3,4&budget=2": {
			"lfu has the best hit ratio: 23.1%, 15.4 points above lru.", "Growing the cache to 3 B gains nothing. LRU is still behind with 3 B.",
		},
		"policy=lru,lfu&size=2&metric=runs":    {"lfu needs the fewest eviction runs: 8, against 10 for lru."},
		"policy=lru,lfu&size=9":                {"all policies tie on hit ratio: 46.2%."},
		"policy=lru,lfu,hyper-g&size=2":        {"lfu and hyper-g tie for the best on hit ratio: 23.1%."},
		"policy=lru&size=2":                    {"lru gives hit ratio 7.7%."},
		"policy=belady&size=2":                 {"only yardsticks are on show"},
		"policy=lru,lfu&size=2&metric=latency": {"the trace has no delays"},
		"policy=lfu&size=2&diff=1":             {"lfu+15.4"},
		"policy=hp&size=2":                     {"hp needs what this trace lacks"},
	} {
		wantText(t, onURLs(link, letters), want...)
	}
}

func TestEveryParameterOfEveryPolicyHasAControl(t *testing.T) {
	for _, entry := range policy.Catalogue() {
		p := statetest.Open("policy=" + entry.Name)
		p.Do("unfold", "1")
		for _, param := range entry.Params {
			wantText(t, p, param.Name, param.Help)
		}
	}
}

func TestEveryViewCanBeDrawnAtEveryMoment(t *testing.T) {
	for _, view := range []string{"compare", "understand", "papers", "watch", "ship"} {
		for _, content := range []string{"", "url\n<b>\n", "Wann;Was\n1;<b>\n", "time,url,size,delay\n1,<b>,5,1\n1,<b>,5,1\n"} {
			p := statetest.Open("policy=hp,ngram,prefetch,belady&size=1,9&diff=1")
			p.Drop(map[string]string{"<b>": content})
			p.Do("view", view)
			p.Do("watch-story", "trace")
			for more := true; more; more = p.Step() {
				page, seen := markup(p), map[string]bool{}
				if strings.Contains(page, "<b>") || strings.Contains(page, "NaN") {
					t.Fatalf("%s of %q: %s", view, content, page)
				}
				for _, id := range ids.FindAllString(page, -1) {
					if seen[id] {
						t.Fatalf("%s of %q has%s twice", view, content, id)
					}
					seen[id] = true
				}
			}
		}
	}
}

func TestWhatStopsARunIsSaid(t *testing.T) {
	wantText(t, statetest.Open("days=1&train-until=2000-01-01").Settle(), "No request is before train-until", "not every policy has been run")
	wantText(t, statetest.Open("days=1&next-day=1").Settle(), "two UTC days in a row", "Use the whole trace")
	wantText(t, statetest.Open("days=1&trace=file"), "This link was made with a file")
	p := statetest.Open("days=1")
	p.Do("copy", "link")
	wantText(t, p, "does not let this page use the clipboard")
	p.Drop(map[string]string{"folder/.hidden": "x"})
	wantText(t, p, "There is no file in what you chose")
}
