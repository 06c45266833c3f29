package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/generate"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/store"
)

func build(c *cli.Context) error {
	selection, errSelection := readSelection(c)
	shard, errShard := readShard(c)
	g, errMachine := readGenerator(c)
	if err := cmp.Or(noArguments(c), errSelection, errShard, errMachine); err != nil {
		return err
	}
	if !c.IsSet("out") {
		return fault.Input("name the database to build, as in `gencoeffs --out artifacts/coeffs.db`; see `gencoeffs --help`")
	}
	meter := watch(c, &g, "preparing")
	defer meter.Close()
	start := time.Now()
	outcome, err := g.Run(c.String("out"), selection, shard)
	if err == nil {
		meter.Println(describeOutcome(c.String("out"), outcome, start))
	}
	return err
}

func plan(c *cli.Context) error {
	keys, errKeys := readKeys(c)
	g, errMachine := readGenerator(c)
	if err := cmp.Or(noArguments(c), errKeys, errMachine); err != nil {
		return err
	}
	columns := tabwriter.NewWriter(c.App.Writer, 0, 0, 3, ' ', 0)
	fmt.Fprintln(columns, "family\tsystems\tsize\ttime\tmemory")
	for _, family := range generate.AllFamilies() {
		p := g.Plan(slices.DeleteFunc(slices.Clone(keys), func(key store.Key) bool { return key.Family != family }))
		if p.Systems > 0 {
			fmt.Fprintf(columns, "%v\t%d\t%s\t%s\t%s\n", family, p.Systems, size(p.Bytes), job.Duration(p.Elapsed(g.Threads)), size(p.Memory))
		}
	}
	fmt.Fprintln(columns, "total:", describePlan(g.Plan(keys), g.Threads))
	return columns.Flush()
}

func verify(c *cli.Context) error {
	path, errFile := oneFile(c, "database", "artifacts/coeffs.db")
	required, errKeys := readKeysIfGiven(c)
	g, errMachine := readGenerator(c)
	err := cmp.Or(errFile, errKeys, errMachine)
	var known *generate.Manifest
	if err == nil && c.IsSet("manifest") {
		known, err = generate.ReadManifest(c.String("manifest"))
	}
	if err != nil {
		return err
	}
	meter := watch(c, &g, "verifying")
	rows, err := g.Verify(path, required, known)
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
	g, errMachine := readGenerator(c)
	if err := cmp.Or(errKeys, errMachine); err != nil {
		return err
	}
	if !c.IsSet("out") || c.NArg() == 0 {
		return fault.Input("merge takes a file to write and its parts, as in `gencoeffs merge --out coeffs.db part-*.db`")
	}
	meter := watch(c, &g, "merging")
	defer meter.Close()
	start := time.Now()
	parts := generate.Parts{Paths: c.Args().Slice(), Only: only, AllowGaps: c.Bool("allow-gaps")}
	outcome, err := g.Merge(c.String("out"), parts)
	if errors.Is(err, generate.ErrGap) {
		return fmt.Errorf("%w, or pass --allow-gaps", err)
	}
	if err == nil {
		meter.Println(describeOutcome(c.String("out"), outcome, start))
	}
	return err
}

func check(c *cli.Context) error {
	keys, errKeys := readKeys(c)
	g, errMachine := readGenerator(c)
	if err := cmp.Or(noArguments(c), errKeys, errMachine); err != nil {
		return err
	}
	meter := watch(c, &g, "checking")
	meter.Println(fmt.Sprintf("to check: %s, about %s", generate.Count(len(keys), "system"), describeTime(g.CheckSeconds(keys)/float64(g.Threads), g.Threads)))
	err := g.Check(keys)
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
	path, errFile := oneFile(c, "database", "artifacts/coeffs.db")
	keys, errKeys := readKeys(c)
	if err := cmp.Or(errFile, errKeys); err != nil {
		return err
	}
	m, err := generate.New(job.New(c.Context)).NewManifest(path, keys)
	if err != nil {
		return err
	}
	if c.IsSet("out") {
		return m.Save(c.String("out"))
	}
	_, err = c.App.Writer.Write(m.Text())
	return err
}

func record(c *cli.Context) error {
	path, errFile := oneFile(c, "list of hashes", "artifacts/manifest.tsv")
	keys, errKeys := readKeys(c)
	g, errMachine := readGenerator(c)
	if err := cmp.Or(errFile, errKeys, errMachine); err != nil {
		return err
	}
	meter := watch(c, &g, "preparing")
	defer meter.Close()
	start := time.Now()
	outcome, err := g.Record(path, keys)
	if err == nil {
		meter.Println(describeOutcome(path, outcome, start))
	}
	return err
}

func sample(c *cli.Context) error {
	const secondsInDay = 86400
	path, errFile := oneFile(c, "list of hashes", "artifacts/manifest.tsv")
	among, errKeys := readKeys(c)
	count, errCount := cmdline.Int(c, "count", 3, 1, 10000)
	day, errDay := cmdline.Int(c, "day", time.Now().Unix()/secondsInDay, 0, 1e9)
	g, errMachine := readGenerator(c)
	if err := cmp.Or(errFile, errKeys, errCount, errDay, errMachine); err != nil {
		return err
	}
	known, err := generate.ReadManifest(path)
	if err != nil {
		return err
	}
	keys, err := g.Sample(known, among, int(day), int(count))
	if err != nil {
		return err
	}
	meter := watch(c, &g, "preparing")
	meter.Println(fmt.Sprintf("day %d: %s", day, generate.ListKeys(keys)))
	err = g.Recheck(known, keys)
	meter.Close()
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(c.App.Writer, "ok: %s solved again, with hashes as in %s\n", generate.Count(len(keys), "system"), path)
	return err
}

func describePlan(p generate.Plan, threads int) string {
	return fmt.Sprintf("%s, about %s and %s; the largest needs %s of memory",
		generate.Count(p.Systems, "system"), size(p.Bytes), describeTime(p.Elapsed(threads), threads), size(p.Memory))
}

func describeTime(seconds float64, threads int) string {
	return fmt.Sprintf("%s on %s", job.Duration(seconds), generate.Count(threads, "thread"))
}

func describeOutcome(path string, outcome generate.Outcome, start time.Time) string {
	length := ""
	if info, err := os.Stat(path); err == nil {
		length = " in " + size(info.Size())
	}
	return fmt.Sprintf("%s: %s%s, %d of them new; took %s",
		path, generate.Count(outcome.Rows, "row"), length, outcome.Added, job.Duration(time.Since(start).Seconds()))
}

func size(bytes int64) string { return job.Size(float64(bytes)) }
