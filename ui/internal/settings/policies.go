package settings

import (
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/policy"
)

// Specs returns the policies, in the order in which they were typed.
func (s Settings) Specs() (specs []policy.Spec) {
	for _, text := range s.List(Policy) {
		spec, _ := policy.Parse(text)
		specs = append(specs, spec)
	}
	return specs
}

// Outline reads a policy string whose values may be wrong, so that its controls can stay on the page.
// It reports whether the name is in the catalogue.
func Outline(text string) (entry policy.Entry, values map[string]string, known bool) {
	parts := strings.Split(text, ":")
	spec, err := policy.Parse(parts[0])
	values = map[string]string{}
	for _, p := range spec.Entry.Params {
		values[p.Name] = p.Default
	}
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(part, "=")
		values[strings.TrimSpace(name)] = strings.TrimSpace(value)
	}
	return spec.Entry, values, err == nil
}

// WithParam returns a policy string with one parameter changed. It leaves out those at their defaults.
func WithParam(text, name, value string) string {
	entry, values, known := Outline(text)
	if !known {
		return text
	}
	// A comma or a colon would start another policy or parameter. As a point or a space it gets its own message.
	values[name] = strings.NewReplacer(",", ".", ":", " ").Replace(strings.TrimSpace(value))
	text = entry.Name
	for _, p := range entry.Params {
		if value := values[p.Name]; value != p.Default && value != "" {
			text += ":" + p.Name + "=" + value
		}
	}
	return text
}
