package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/cli/cmdline"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/notation"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "D, k and the value for each pair of a file or of standard input",
		ArgsUsage: "[FILE]",
		Description: `Reads a pair D, k from each line: plain text, CSV, a spreadsheet's export or GP's [D, k], with
or without a header and comments, in lines of up to 65536 bytes. Answers come in the order of
the input, each as soon as it is known, so another program can keep the pipe open. A bad line
is reported with its number, the others are still answered, and the exit status is 2.

Examples:
  printf '5 2\n-23 3\n' | query batch
  query batch pairs.csv --format csv > values.csv
  query batch pairs.txt --mod 691`,
		Flags: slices.Concat(readingFlags(), bernoulliFlags(), valueFlags()),
		Action: func(c *cli.Context) error {
			if c.NArg() > 1 {
				return fault.Input("expected one FILE at most, but got %d; see `query batch --help`", c.NArg())
			}
			return withSession(c, func(s *session) error { return runBatch(c.Context, s, c.Args().First()) })
		},
	}
}

// A task is an entry of the batch, with its place in the output and in the input.
type task struct {
	notation.Entry
	index    int
	from, to int64 // its bytes
	fatal    error // why the input ends here
}

type batch struct {
	*session
	layout  *notation.Layout
	threads int
	tasks   chan task
	output  *orderedOutput
}

func runBatch(ctx context.Context, s *session, path string) error {
	input := os.Stdin
	if path != "" && path != "-" {
		var err error
		if input, err = os.Open(path); err != nil {
			return fault.Input("cannot read the batch: %w", err)
		}
		defer input.Close()
	}
	var size int64 // 0 for a stream
	if info, err := input.Stat(); err == nil && info.IsDir() {
		return fault.Input("cannot read the batch: %s is a folder", input.Name())
	} else if err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}

	b := &batch{session: s, layout: s.format.Pairs(), threads: runtime.GOMAXPROCS(0), tasks: make(chan task, maxAhead)}
	if s.options.Threads > 0 && s.options.Threads < b.threads {
		b.threads = s.options.Threads
		runtime.GOMAXPROCS(b.threads) // a pair that takes all threads may overlap others
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	b.output = newOrderedOutput(b.layout.AppendHeader(nil), newBatchMeter(size))
	go b.read(ctx, notation.NewBatchReader(input))
	for range b.threads {
		go b.work(ctx)
	}
	return b.output.wait(ctx)
}

func (b *batch) read(ctx context.Context, reader *notation.BatchReader) {
	defer close(b.tasks)
	for ctx.Err() == nil {
		from := reader.Offset()
		entry, err := reader.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		b.tasks <- task{Entry: entry, index: b.output.reserve(), from: from, to: reader.Offset(), fatal: err}
		if err != nil {
			break
		}
	}
	b.output.endInput()
}

func (b *batch) work(ctx context.Context) {
	for t := range b.tasks {
		if ctx.Err() != nil {
			return
		}
		b.output.put(t.index, b.answer(ctx, t))
	}
}

func (b *batch) answer(ctx context.Context, t task) answer {
	a := answer{end: t.to, fatal: t.fatal}
	if t.fatal != nil {
		return a
	}
	if t.Title != "" {
		a.notes = fmt.Appendf(nil, "query: line %d: %s is taken for a title\n", t.Line, t.Title)
		return a
	}
	err := t.Err
	if err == nil {
		err = b.evaluate(ctx, t, &a)
	}
	if fault.ExitStatus(err) == 2 {
		a.refused, a.notes = true, fmt.Appendf(a.notes, "query: line %d: %s\n", t.Line, cmdline.Flags(err.Error()))
	} else if err != nil {
		a.fatal = fmt.Errorf("line %d: %w", t.Line, err)
	}
	return a
}

func (b *batch) evaluate(ctx context.Context, t task, a *answer) error {
	opts := b.options
	// Whole pairs divide best among threads, as long as enough of them are waiting.
	opts.Threads = max(1, b.threads/(len(b.tasks)+1))
	opts.Progress = b.output.meter.follow(t)
	var explanation []byte
	if b.explain {
		opts.Explain = func(line string) {
			explanation = fmt.Appendf(explanation, "line %d: %s\n", t.Line, cmdline.Flags(line))
		}
	}
	value, err := b.evaluator.L(ctx, t.D, t.K, opts)
	if errors.Is(err, quadl.ErrTooLong) && opts.Threads < b.threads { // a refusal must not depend on the queue
		opts.Threads, explanation = b.threads, nil
		value, err = b.evaluator.L(ctx, t.D, t.K, opts)
	}
	if a.notes = explanation; err == nil {
		a.record = b.layout.AppendRecord(make([]byte, 0, 128), value, t.D, int64(t.K))
	}
	return err
}
