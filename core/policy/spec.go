package policy

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/hitpoint-cache/hitpoint/core/cache"
)

// Spec is a policy with a value for each of its parameters.
type Spec struct {
	// Text is the policy string as it was typed.
	Text  string
	Entry Entry
	Args  Args
}

// Parse reads a policy string, name:key=value:key=value. The name is looked up among the
// caller's own entries, if any, and then in the catalogue.
func Parse(text string, own ...Entry) (Spec, error) {
	parts := strings.Split(text, ":")
	entry, err := find(trim(parts[0]), slices.Concat(own, catalogue))
	if err != nil {
		return Spec{}, err
	}
	args, err := entry.parse(parts[1:])
	if err != nil {
		return Spec{}, errors.New("policy " + strconv.Quote(text) + ": " + err.Error())
	}
	return Spec{text, entry, args}, nil
}

// New makes an instance of the policy. Pass it to cache.New.
func (s Spec) New(v *cache.View) cache.Policy { return s.Entry.New(v, s.Args) }

// Canonical spells out every parameter, so that two strings for the same policy compare equal.
func (s Spec) Canonical() string {
	text := s.Entry.Name
	for _, p := range s.Entry.Params {
		text += ":" + p.Name + "=" + s.Args[p.Name].Text
	}
	return text
}

// Needs is what a trace must have for the policy, with these values, to mean anything.
func (s Spec) Needs() Need {
	if s.Args[costParam.Name].Text == "delay" || s.Args[goalParam.Name].Text == "latency" {
		return s.Entry.Needs | Delays
	}
	return s.Entry.Needs
}

func find(name string, entries []Entry) (Entry, error) {
	var names []string
	for _, e := range entries {
		if name != "" && (name == e.Name || name == e.Alias) {
			return e, nil
		}
		names = append(names, e.Name)
	}
	return Entry{}, errors.New("unknown policy " + strconv.Quote(name) + "; the policies are " + strings.Join(names, ", "))
}

func (e Entry) parse(settings []string) (Args, error) {
	given := map[string]string{}
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		name = trim(name)
		if !slices.ContainsFunc(e.Params, func(p Param) bool { return p.Name == name }) {
			return nil, errors.New("unknown parameter " + strconv.Quote(name) + "; " + e.takes())
		}
		if _, twice := given[name]; twice {
			return nil, errors.New(name + " is given twice")
		}
		given[name] = trim(value)
	}
	args := Args{}
	for _, p := range e.Params {
		text, ok := given[p.Name]
		if !ok {
			text = p.Default
		}
		arg, err := p.parse(text)
		if err != nil {
			return nil, err
		}
		args[p.Name] = arg
	}
	return args, nil
}

func (e Entry) takes() string {
	if len(e.Params) == 0 {
		return e.Name + " takes none"
	}
	var names []string
	for _, p := range e.Params {
		names = append(names, p.Name)
	}
	return e.Name + " takes " + strings.Join(names, ", ")
}

// trim is for ASCII alone. strings.TrimSpace would bring Unicode's tables into the worker's core.
func trim(text string) string { return strings.Trim(text, " \t\r\n") }
