package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/quadl/quadl"
	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/batch"
	"github.com/quadl/quadl/internal/front/heaptune"
	"github.com/quadl/quadl/internal/front/notation"
)

// printSummary is `query lambda A..B p --summary`.
func printSummary(s *session) error {
	if err := needArguments(s.flags, "D", "p"); err != nil {
		return err
	}
	columns := batch.Columns{Subject: batch.Discriminant(), Weight: batch.Prime()}
	r, err := readRequest(columns, s.flags.Args().Get(0), s.flags.Args().Get(1))
	if err != nil {
		return err
	}
	if !r.subjects.IsRange || r.weights.IsRange {
		return fault.Input("--summary needs a range of D and one prime, as in `query lambda -10^6..-3 3 --summary`")
	}
	given, err := s.readTwist()
	if err != nil {
		return err
	}
	twist, err := lambdaTwist(given, r.subjects.First)
	if err != nil {
		return err
	}
	heaptune.Floor(heapFloor, tableGCPercent)
	return s.stream("λ", s.format.Layout().WithoutHeader(), func(c call) error {
		noteOtherSign(c, r.subjects, twist)
		counts, err := s.evaluator.LambdaSummary(c.ctx, r.subjects.First, r.subjects.Last, int64(r.K), twist, c.opts)
		if err == nil {
			_, err = c.Write(formatSummary(s.format.Style, counts, r.K != 2))
		}
		return err
	})
}

// formatSummary writes a record for each λ. The observed and the predicted are parts of all the D.
func formatSummary(style notation.Style, counts []quadl.LambdaCount, predicted bool) (text []byte) {
	names, total := []string{"lambda", "count", "observed", "predicted", "split", "first"}, 0.0
	for _, c := range counts {
		total += float64(c.Count)
	}
	line := func(cells []string) string {
		if !predicted {
			cells = slices.Delete(slices.Clone(cells), 3, 4)
		}
		return strings.Join(cells, [...]string{notation.Text: "\t", notation.JSON: ",", notation.CSV: ",", notation.GP: ", "}[style])
	}
	switch style {
	case notation.Text:
		text = fmt.Appendf(text, "# %s\n", line(names))
	case notation.CSV:
		text = fmt.Appendf(text, "%s\n", line(names))
	}
	for _, c := range counts {
		part := func(count float64) string { return strconv.FormatFloat(count/total, 'g', 5, 64) }
		cells := []string{fmt.Sprint(c.Lambda), fmt.Sprint(c.Count), part(float64(c.Count)), part(c.Predicted), fmt.Sprint(c.Split), fmt.Sprint(c.First)}
		if style == notation.JSON {
			cells[5] = strconv.Quote(cells[5]) // as D always is
			for i, name := range names {
				cells[i] = strconv.Quote(name) + ":" + cells[i]
			}
		}
		text = fmt.Appendf(text, [...]string{notation.Text: "%s\n", notation.JSON: "{%s}\n", notation.CSV: "%s\n", notation.GP: "[%s]\n"}[style], line(cells))
	}
	return text
}
