package main

import (
	"fmt"
	"math/big"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/cli/cmdline"
	"github.com/quadl/quadl/internal/cli/progress"
	"github.com/quadl/quadl/internal/notation"
)

// A session is what the shared flags ask for.
type session struct {
	evaluator *quadl.Evaluator
	options   quadl.Options
	format    notation.Format
	explain   bool
}

// withSession reads the shared flags, opens the database and calls run.
func withSession(c *cli.Context, run func(*session) error) (err error) {
	s := &session{explain: c.Bool("explain")}
	if s.options, err = readOptions(c); err != nil {
		return err
	}
	if s.format, err = readFormat(c, s.options); err != nil {
		return err
	}
	s.options.Digits = s.format.Digits
	if s.evaluator, err = openEvaluator(c); err != nil {
		return err
	}
	defer s.evaluator.Close()
	return run(s)
}

// metered returns options that show a job's progress and explanation on standard error. The caller
// closes the meter.
func (s *session) metered(label string) (quadl.Options, *progress.Meter) {
	meter := progress.New(os.Stderr, label, false)
	opts := s.options
	opts.Progress = meter.Set
	if s.explain {
		opts.Explain = func(line string) { meter.Println(cmdline.Flags(line)) }
	}
	return opts, meter
}

// printOnce runs a job under a meter and prints all its output, or none.
func printOnce(c *cli.Context, label string, job func(*session, quadl.Options) ([]byte, error)) error {
	return withSession(c, func(s *session) error {
		opts, meter := s.metered(label)
		output, err := job(s, opts)
		meter.Close()
		if err != nil {
			return err
		}
		if err := c.Err(); err != nil {
			return err
		}
		return writeOutput(output)
	})
}

func writeOutput(text []byte) error {
	if _, err := os.Stdout.Write(text); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

// single is the whole output of a command that has one value.
func single(layout *notation.Layout, value *big.Rat, keys ...int64) []byte {
	return layout.AppendRecord(layout.AppendHeader(nil), value, keys...)
}
