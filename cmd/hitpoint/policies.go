package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/alecthomas/kong"

	"github.com/hitpoint-cache/hitpoint/core/policy"
	"github.com/hitpoint-cache/hitpoint/internal/report"
)

type policiesCommand struct {
	Names  []string `arg:"" optional:"" name:"policy" help:"Policies to explain with their parameters. Without any, all are listed."`
	Output string   `enum:"table,json" default:"table" placeholder:"FORM" help:"table (the default) or json."`
}

func (policiesCommand) Help() string {
	return `Examples:

	hitpoint policies
	hitpoint policies hp
	hitpoint policies --output json`
}

func policyHelp() kong.Vars {
	var names []string
	for _, entry := range policy.Catalogue() {
		names = append(names, entry.Name)
	}
	return kong.Vars{"policies": report.List(names)}
}

func (c *policiesCommand) Run(con *console) error {
	var entries []policy.Entry
	for _, name := range c.Names {
		spec, err := policy.Parse(name)
		if err != nil {
			return usage(err)
		}
		entries = append(entries, spec.Entry)
	}
	if entries == nil {
		entries = policy.Catalogue()
	}
	if c.Output == "json" {
		return report.Encode(con.out, entries)
	}
	w := tabwriter.NewWriter(con.out, 0, 0, 2, ' ', 0)
	for _, entry := range entries {
		fmt.Fprintf(w, "%s\t%s\n", entry.Name, describePolicy(entry))
		var defaults []string
		for _, p := range entry.Params {
			if defaults = append(defaults, p.Name+"="+p.Default); c.Names != nil {
				fmt.Fprintf(w, "  %s=%s\t%s Takes %s.\n", p.Name, p.Default, p.Help, p.Takes())
			}
		}
		if defaults != nil && c.Names == nil {
			fmt.Fprintf(w, "\t  %s:%s\n", entry.Name, strings.Join(defaults, ":"))
		}
	}
	return w.Flush()
}

func describePolicy(entry policy.Entry) string {
	text := entry.Help
	if entry.Alias != "" {
		text += " Also called " + entry.Alias + "."
	}
	if entry.Clairvoyant {
		text += " Simulator only."
	}
	return text
}
