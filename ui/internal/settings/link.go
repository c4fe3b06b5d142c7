package settings

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// version is that of the link format, which docs/page.md describes.
const version = "1"

// readable undoes the escapes that a fragment does not need.
var readable = strings.NewReplacer("%3A", ":", "%2C", ",", "%3D", "=")

// Link returns the fragment that reproduces the settings, without its "#".
// It always names the policies, as those that the page opens with may change.
func (s Settings) Link() string {
	link := "v=" + version
	for _, f := range fields {
		if value := s.Get(f.key); !f.ofFile && (value != f.preset || f.key == Policy) {
			link += "&" + string(f.key) + "=" + readable.Replace(url.QueryEscape(value))
		}
	}
	return link
}

// Only returns the settings of one stage, as text that is equal where they are, and that Restore reads.
func (s Settings) Only(stage Stage) string {
	var pairs []string
	for _, f := range fields {
		if value := s.Get(f.key); f.stage == stage && value != f.preset {
			pairs = append(pairs, string(f.key)+"="+url.QueryEscape(value))
		}
	}
	return strings.Join(pairs, "&")
}

// Restore reads what Only wrote.
func Restore(text string) Settings {
	s, _ := split(text)
	return s
}

// Open reads a link's fragment. The settings are always valid: what the error names is left at its default.
func Open(fragment string) (Settings, error) {
	s, faults := split(fragment)
	if v, given := s["v"]; given && v != version {
		return nil, fmt.Errorf("it is of version %.20q, and this page reads version %s", v, version)
	}
	delete(s, "v")
	var unknown []string
	for key := range s {
		if f := find(key); f == nil || f.ofFile {
			unknown = append(unknown, fmt.Sprintf("%.40q is not a setting", key))
			delete(s, key)
		}
	}
	slices.Sort(unknown)
	faults = append(faults, unknown...)
	for _, f := range fields {
		if err := s.Problem(f.key); err != nil {
			faults = append(faults, err.Error())
			delete(s, f.key)
		}
	}
	if len(faults) > 0 {
		return s, errors.New(strings.Join(faults[:min(3, len(faults))], "; "))
	}
	return s, nil
}

func split(text string) (s Settings, faults []string) {
	s = Settings{}
	for pair := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '&' }) {
		key, escaped, paired := strings.Cut(pair, "=")
		if value, err := url.QueryUnescape(escaped); err != nil || !paired {
			faults = append(faults, fmt.Sprintf("%.40q is cut off or garbled", pair))
		} else if value != "" {
			s[Key(key)] = value
		}
	}
	return s, faults
}
