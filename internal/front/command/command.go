// Package command is the command line of query. It knows no function: it makes a command of each
// entry of package catalog (function.go), and adds batch and table, which serve them all. A session
// holds what the flags ask for, and a printer writes the records.
package command

import (
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
)

const (
	// A query has nothing to save, so after Ctrl-C it waits only long enough to erase its progress.
	grace = 50 * time.Millisecond
	// Most queries end before their heap is this large, and so never start the collector.
	heapFloor = 48 << 20
	// A table's memory is a few large arrays without pointers. Collecting is cheap, and letting the
	// heap double, as Go would, is not.
	tableGCPercent = 25
)

// Main runs query on the process's arguments, and exits.
func Main() {
	heaptune.Floor(heapFloor, 100)
	cmdline.Main(NewApp(), grace)
}

// NewApp returns the commands of query.
func NewApp() *cli.App {
	own := functionCommand(catalog.L)
	app := &cli.App{
		Name:        "query",
		Usage:       own.Usage,
		UsageText:   "query [flags] D k\nquery COMMAND [flags] [arguments]",
		Description: own.Description,
		Flags:       own.Flags,
		Action: func(c *cli.Context) error {
			if err := adviseOnFirstTry(c); err != nil {
				return err
			}
			return own.Action(c)
		},
		Commands: []*cli.Command{batchCommand(), tableCommand()},
	}
	for _, f := range catalog.Functions {
		if f.VariantOf == nil && f != catalog.L {
			app.Commands = append(app.Commands, functionCommand(f))
		}
	}
	app.Commands = append(app.Commands, infoCommand(), serveCommand(), completionCommand())
	return app
}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "a completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		Description: `Examples:
  eval "$(query completion bash)"    in ~/.bashrc
  eval "$(query completion zsh)"     in ~/.zshrc, after compinit
  query completion fish > ~/.config/fish/completions/query.fish`,
		Action: func(c *cli.Context) error {
			if err := needArguments(c, "SHELL"); err != nil {
				return err
			}
			script, err := cmdline.Completion(c.App, c.Args().First(), choices())
			if err != nil {
				return err
			}
			return writeOutput([]byte(script))
		},
	}
}

// choices is the words that may follow each flag.
func choices() cmdline.Choices {
	all := cmdline.Choices{"completion": cmdline.Shells(), "format": notation.StyleNames(), "of": listableNames()}
	for _, option := range catalog.Options {
		all[option.Name] = option.Choices
	}
	for _, f := range catalog.Functions {
		for _, p := range f.Parameters {
			if p.Choices != nil {
				all[p.Name] = p.Choices
			}
		}
	}
	return all
}
