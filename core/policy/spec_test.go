package policy_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

func TestSpellingsOfOnePolicyShareACanonicalForm(t *testing.T) {
	for text, want := range map[string]string{
		"hybrid":                   "hyper-g",
		" hp : max=3.0: evict=010": "hp:evict=10:max=3:day=1:week=0:month=0:group=host",
		"ngram:gap=1.5m":           "ngram:n=3:support=2:gap=90s:cost=1",
	} {
		if spec := parse(t, text); spec.Canonical() != want || spec.Text != text {
			t.Errorf("%q is %q, want %q", spec.Text, spec.Canonical(), want)
		}
	}
	eachPolicy(t, func(t *testing.T, spec policy.Spec) {
		if again := parse(t, spec.Canonical()).Canonical(); again != spec.Canonical() {
			t.Errorf("%q reads back as %q", spec.Canonical(), again)
		}
	})
}

func TestABadPolicyStringSaysWhatWouldDo(t *testing.T) {
	for text, want := range map[string]string{
		"":               `unknown policy ""; the policies are hp`,
		"mru":            `unknown policy "mru"; the policies are hp`,
		"lru:max=3":      `unknown parameter "max"; lru takes none`,
		"hp:":            `unknown parameter ""; hp takes evict, max, day`,
		"hp:max":         `max must be a whole number from 1 to 100, not ""`,
		"hp:max=2.5":     `max must be a whole number from 1 to 100, not "2.5"`,
		"hp:max=2:max=3": "max is given twice",
		"hp:evict=101":   `evict must be a number from 0 to 100, not "101"`,
		"hp:evict=-1":    "evict must be a number",
		"hp:evict=NaN":   "evict must be a number",
		"hp:evict=1e1":   "evict must be a number",
		"hp:evict=0x1p2": "evict must be a number",
		"gdsf:cost=2":    "cost must be one of 1, size, delay",
		"ngram:gap=30":   "gap must be a time such as 90s, 30m, 2h or 1d, from 1s to 30d",
		"ngram:gap=1h5m": "gap must be a time",
	} {
		if _, err := policy.Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestOnlyACostOfDelayNeedsDelays(t *testing.T) {
	if plain, slow := parse(t, "gdsf").Needs(), parse(t, "gdsf:cost=delay").Needs(); plain != policy.Sizes || slow != policy.Sizes|policy.Delays {
		t.Errorf("gdsf needs %b, and with cost=delay %b", plain, slow)
	}
}

func TestTheManualListsEveryPolicy(t *testing.T) {
	manual, err := os.ReadFile("../../docs/policies.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range policy.Catalogue() {
		if !regexp.MustCompile("(?m)^\\| \\[?`" + entry.Name + "`").Match(manual) {
			t.Errorf("docs/policies.md has no row for %s", entry.Name)
		}
	}
}
