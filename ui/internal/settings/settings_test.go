package settings

import (
	"slices"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/sim"
)

func TestALinkOfVersionOneKeepsItsMeaning(t *testing.T) {
	const link = "v=1&trace=zipf&seed=7&alpha=1.2&policy=hp:evict=10,lru&size=64KiB,10%25&per-client=1&train=0.5&overhead=512" +
		"&filter=classic&from=2024-01-01T09:00:00%2B01:00&view=ship&metric=bytes&diff=1&budget=64KiB"
	s, err := Open(link)
	if err != nil {
		t.Fatal(err)
	}
	if got := s.Link(); got != link {
		t.Errorf("written back as %s", got)
	}
	if got, want := s.ReplayOptions(), (sim.Options{PerClient: true, Train: 0.5, Overhead: 512}); got != want {
		t.Errorf("replays with %+v", got)
	}
	if got := s.ReadOptions(); got.Filter != "classic" || *got.From != 1704096000e6 {
		t.Errorf("reads with %+v", got)
	}
	if got := s.Capacities(1000); !slices.Equal(got, []int64{65536, 100}) {
		t.Errorf("capacities are %v", got)
	}
}

func TestADamagedLinkNamesItsFaultAndKeepsTheRest(t *testing.T) {
	for damage, want := range map[string]string{
		"policy=nope":                          `unknown policy "nope"`,
		"policy=,":                             "policy must list from 1 to 40",
		"policy=" + strings.Repeat("lru,", 41): "not 41",
		"size=-3":                              "greater than zero",
		"size=10%":                             "cut off or garbled",
		"siz":                                  "cut off or garbled",
		"colour=red":                           `"colour" is not a setting`,
		"format=clf":                           `"format" is not a setting`,
		"requests=99999999999":                 "from 1 to 20000000",
		"alpha=NaN":                            "from 0 to 5",
		"train=NaN":                            "share from 0 to below 1",
		"train=0.5&next-day=1":                 "both say where training ends",
		"train=0.5&train-until=2024-01-02":     "both say where training ends",
		"from=2024-01-02&to=2024-01-01":        "to must be after from",
		"overhead=5%25":                        "a number of bytes",
		"view=%3Cb%3E":                         `not "<b>"`,
	} {
		s, err := Open("seed=7&" + damage)
		if err == nil || !strings.Contains(err.Error(), want) || !s.Valid() || s.Int(Seed) != 7 {
			t.Errorf("%s gives %v and %v", damage, s, err)
		}
	}
	if s, err := Open("v=2&seed=7"); err == nil || len(s) > 0 {
		t.Errorf("a later version gives %v and %v", s, err)
	}
}

func FuzzOpen(f *testing.F) {
	f.Add("v=1&policy=hp:evict=10,lru&size=1%25&train=0.5&from=2024-01-01&budget=1KB")
	f.Add("policy=+hp+:+max=2&size=+&=&&per-client=2")
	f.Fuzz(func(t *testing.T, link string) {
		s, _ := Open(link)
		if !s.Valid() || len(s.Specs()) == 0 || !slices.Contains(s.Ladder(5000), s.Chosen(5000)) {
			t.Fatalf("opens as %v", s)
		}
		if again, err := Open(s.Link()); err != nil || again.Link() != s.Link() {
			t.Fatalf("%s opens as %v, with %v", s.Link(), again, err)
		}
	})
}

func TestAutomaticSizesArePowersOfTwoBelowTheUniqueBytes(t *testing.T) {
	for _, c := range []struct {
		link                      string
		unique, smallest, largest int64
	}{
		{"", 129 << 20, 512 << 10, 64 << 20},
		{"per-client=1", 129 << 20, 128 << 10, 16 << 20},
		{"", 9, 1, 4},
		{"", 1, 1, 1},
		{"", 1 << 61, 1 << 43, 1 << 50},
	} {
		if ladder := Restore(c.link).Ladder(c.unique); ladder[0] != c.smallest || slices.Max(ladder) != c.largest {
			t.Errorf("%q with %d unique bytes gives %v", c.link, c.unique, ladder)
		}
	}
}

func TestSizesAreSpeltExactly(t *testing.T) {
	for bytes, want := range map[int64]string{1: "1", 1025: "1025", 24000: "24KB", 1536 << 10: "1536KiB", 1e6: "1MB", 50 << 20: "50MiB"} {
		size, _ := sim.ParseSize(want)
		if got := Spell(bytes); got != want || size.Bytes(0) != bytes {
			t.Errorf("%d is spelt %s", bytes, got)
		}
	}
}

func TestAParameterChangesItsPolicyAlone(t *testing.T) {
	for _, c := range [][4]string{
		{"hp:max=3", "evict", "10", "hp:evict=10:max=3"},
		{"hp:max=3", "max", "5", "hp"},
		{"hp:max=0", "max", "", "hp"},
		{"hp", "evict", "2,5", "hp:evict=2.5"},
		{"hp", "evict", "2:max=1", "hp:evict=2 max=1"},
	} {
		if got := WithParam(c[0], c[1], c[2]); got != c[3] {
			t.Errorf("%q gives %s", c, got)
		}
	}
}
