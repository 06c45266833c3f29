package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/generate"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
)

func build(c *cli.Context) error {
	selection, errSelection := readSelection(c)
	shard, errShard := readShard(c)
	o, errOptions := readOptions(c)
	if err := cmp.Or(noArguments(c), errSelection, errShard, errOptions); err != nil {
		return err
	}
	if !c.IsSet("out") {
		return fault.Input("name the database to build, as in `gencoeffs --out artifacts/coeffs.db`; see `gencoeffs --help`")
	}
	meter := watch(c, &o, "preparing")
	defer meter.Close()
	o.Planned = func(p generate.Plan) {
		meter.restart("solving") // so that the time left takes no account of a wait for the lock
		limitHeap(o.Memory, p.Memory)
		if p.Systems > 0 {
			meter.Println("to solve: " + describePlan(p, o))
		}
	}
	start := time.Now()
	outcome, err := generate.Run(c.Context, c.String("out"), selection, shard, o)
	if err == nil {
		meter.Println(describeOutcome(c.String("out"), outcome, start))
	}
	return err
}

func plan(c *cli.Context) error {
	keys, errKeys := readKeys(c)
	o, errOptions := readOptions(c)
	if err := cmp.Or(noArguments(c), errKeys, errOptions); err != nil {
		return err
	}
	table := tabwriter.NewWriter(c.App.Writer, 0, 0, 3, ' ', 0)
	fmt.Fprintln(table, "family\tsystems\tsize\ttime\tmemory")
	for _, family := range generate.AllFamilies() {
		p := generate.NewPlan(slices.DeleteFunc(slices.Clone(keys), func(key store.Key) bool { return key.Family != family }))
		if p.Systems > 0 {
			fmt.Fprintf(table, "%v\t%d\t%s\t%s\t%s\n", family, p.Systems, generate.Size(p.Bytes), job.Duration(o.WallSeconds(p.Spread(o.Threads))), generate.Size(p.Memory))
		}
	}
	fmt.Fprintln(table, "total:", describePlan(generate.NewPlan(keys), o))
	return table.Flush()
}

func verify(c *cli.Context) error {
	path, errFile := oneFile(c)
	required, errKeys := readKeysIfGiven(c)
	o, errOptions := readOptions(c)
	err := cmp.Or(errFile, errKeys, errOptions)
	var known *generate.Manifest
	if err == nil && c.IsSet("manifest") {
		known, err = generate.ReadManifest(c.String("manifest"))
	}
	if err != nil {
		return err
	}
	meter := watch(c, &o, "verifying")
	rows, err := generate.Verify(c.Context, path, required, known, o)
	meter.Close()
	if err != nil {
		return err
	}
	against := ""
	if known != nil {
		against = ", as in " + c.String("manifest")
	}
	_, err = fmt.Fprintf(c.App.Writer, "%s: ok: %s, no gaps, hashes right%s, each row holds on a new discriminant\n",
		path, generate.Count(rows, "row"), against)
	return err
}

func merge(c *cli.Context) error {
	only, errKeys := readKeysIfGiven(c)
	o, errOptions := readOptions(c)
	if err := cmp.Or(errKeys, errOptions); err != nil {
		return err
	}
	if !c.IsSet("out") || c.NArg() == 0 {
		return fault.Input("merge takes a file to write and its parts, as in `gencoeffs merge --out coeffs.db part-*.db`")
	}
	meter := watch(c, &o, "merging")
	defer meter.Close()
	start := time.Now()
	parts := generate.Parts{Paths: c.Args().Slice(), Only: only, AllowGaps: c.Bool("allow-gaps")}
	outcome, err := generate.Merge(c.Context, c.String("out"), parts, o)
	if err == nil {
		meter.Println(describeOutcome(c.String("out"), outcome, start))
	}
	return err
}

func check(c *cli.Context) error {
	keys, errKeys := readKeys(c)
	o, errOptions := readOptions(c)
	if err := cmp.Or(noArguments(c), errKeys, errOptions); err != nil {
		return err
	}
	meter := watch(c, &o, "checking")
	meter.Println(fmt.Sprintf("to check: %s, about %s", generate.Count(len(keys), "system"), describeTime(generate.CheckSeconds(keys), o)))
	err := generate.Check(c.Context, keys, o)
	meter.Close()
	if err != nil {
		return err
	}
	paper := len(slices.DeleteFunc(slices.Clone(keys), func(key store.Key) bool { return key.Family.N == forms.T }))
	_, err = fmt.Fprintf(c.App.Writer, "ok: full rank and spare rows hold, modulo a prime, in %s: %d of the paper's families and %d of T\n",
		generate.Count(len(keys), "system"), paper, len(keys)-paper)
	return err
}

func manifest(c *cli.Context) error {
	path, errFile := oneFile(c)
	keys, errKeys := readKeys(c)
	if err := cmp.Or(errFile, errKeys); err != nil {
		return err
	}
	m, err := generate.NewManifest(c.Context, path, keys, generate.Options{})
	if err != nil {
		return err
	}
	if c.IsSet("out") {
		return m.Save(c.String("out"))
	}
	_, err = c.App.Writer.Write(m.Text())
	return err
}

func describePlan(p generate.Plan, o generate.Options) string {
	return fmt.Sprintf("%s, about %s and %s; the largest needs %s of memory",
		generate.Count(p.Systems, "system"), generate.Size(p.Bytes), describeTime(p.Spread(o.Threads), o), generate.Size(p.Memory))
}

func describeTime(seconds float64, o generate.Options) string {
	return fmt.Sprintf("%s on %s", job.Duration(o.WallSeconds(seconds)), generate.Count(o.Threads, "thread"))
}

func describeOutcome(path string, outcome generate.Outcome, start time.Time) string {
	size := ""
	if info, err := os.Stat(path); err == nil {
		size = " in " + generate.Size(info.Size())
	}
	return fmt.Sprintf("%s: %s%s, %d of them new; took %s",
		path, generate.Count(outcome.Rows, "row"), size, outcome.Added, job.Duration(time.Since(start).Seconds()))
}
