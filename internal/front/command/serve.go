package command

import (
	"context"
	"os"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/front/serve"
	"github.com/quadl/quadl/internal/store"
)

func serveCommand() *cli.Command {
	return &cli.Command{
		Name:      "serve",
		Usage:     "answer a JSON request on each line of standard input, for other languages",
		UsageText: "query serve [--db FILE]",
		Description: `The Python, Sage and GP packages talk to this command; docs/serve.md is the protocol. It opens no
socket. It ends when its input has ended and is answered, or when nothing reads its output.

Examples:
  echo '{"id":1,"op":"L","args":[5,2]}' | query serve     {"id":1,"result":"-0x2/0x5"}`,
		Flags: append(databaseFlags(),
			&cli.StringFlag{Name: "fallback-db", TakesFile: true, Usage: "read coefficients from `FILE` if the search finds no database"}),
		Action: runServe,
	}
}

func runServe(c *cli.Context) error {
	if err := needArguments(c); err != nil {
		return err
	}
	evaluator, err := openForServing(c)
	if err != nil {
		return serve.Refuse(os.Stdout, err)
	}
	// The evaluator is not closed, since a call may still be running when Run fails.
	ctx, cancel := context.WithCancelCause(c.Context)
	defer cancel(nil)
	go watchPipe(os.Stdout, func() { cancel(syscall.EPIPE) }) // a client that dies takes its server with it
	return serve.Run(ctx, evaluator, c.App.Version, os.Stdin, os.Stdout)
}

func openForServing(c *cli.Context) (*quadl.Evaluator, error) {
	if _, found := store.Locate(); !found && c.IsSet("fallback-db") && !c.IsSet("db") && !c.Bool("no-db") {
		return quadl.Open(c.String("fallback-db"))
	}
	return openEvaluator(c)
}
