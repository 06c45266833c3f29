package main

import (
	"cmp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/forms"
	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/notation"
	"github.com/quadl/quadl/internal/generate"
	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/num/bigmath"
	"github.com/quadl/quadl/internal/store"
)

func outFlag() cli.Flag {
	return &cli.StringFlag{Name: "out", Usage: "create or add to the database `FILE`"}
}

// ignoredOutFlag lets plan take the very arguments of the run that it plans.
func ignoredOutFlag() cli.Flag { return &cli.StringFlag{Name: "out", Hidden: true} }

func shardFlag() cli.Flag {
	return &cli.StringFlag{Name: "shard", Usage: "take only part `I/N` of N parts of equal cost; I counts from 0"}
}

func verboseFlag() cli.Flag {
	return &cli.BoolFlag{Name: "verbose", Usage: "print a line of figures for each system", DisableDefaultText: true}
}

func selectionFlags(profile generate.Profile) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "profile", Value: string(profile),
			Usage: "`NAME` is release (all families to k = 200, then N = 4 and T) or full"},
		&cli.StringFlag{Name: "kmin", Usage: "the least weight `K`", DefaultText: "1"},
		&cli.StringFlag{Name: "kmax", Usage: "the greatest weight `K`", DefaultText: strconv.Itoa(int(forms.MaxSolvedWeight))},
		&cli.StringSliceFlag{Name: "family", Usage: "take family `N[,e]` or T in place of the profile's; may be repeated"},
	}
}

func machineFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "threads", Usage: "use `N` threads", DefaultText: "all cores"},
		&cli.StringFlag{Name: "memory", Usage: "keep within `SIZE`, such as 12G or 500M", DefaultText: "3/4 of what is allowed"},
		&cli.StringFlag{Name: "kernel", Value: "auto", Usage: "`NAME` is auto, ifma, avx2 or portable"},
	}
}

func readSelection(c *cli.Context) (generate.Selection, error) {
	const top = int64(forms.MaxSolvedWeight)
	kmin, errMin := cmdline.Int(c, "kmin", 1, 1, top)
	kmax, errMax := cmdline.Int(c, "kmax", top, 1, top)
	if err := cmp.Or(errMin, errMax); err != nil {
		return generate.Selection{}, err
	}
	s := generate.Selection{Profile: generate.Profile(c.String("profile")), KMin: arith.Weight(kmin), KMax: arith.Weight(kmax)}
	for _, text := range c.StringSlice("family") {
		families, err := generate.ParseFamilies(text)
		if err != nil {
			return s, err
		}
		s.Families = append(s.Families, families...)
	}
	return s, nil
}

func readShard(c *cli.Context) (shard generate.Shard, err error) {
	if c.IsSet("shard") {
		shard.Index, shard.Count, err = notation.ParseShard(c.String("shard"))
	}
	return shard, err
}

// readKeys lists the systems that the flags choose.
func readKeys(c *cli.Context) ([]store.Key, error) {
	selection, errSelection := readSelection(c)
	shard, errShard := readShard(c)
	if err := cmp.Or(errSelection, errShard); err != nil {
		return nil, err
	}
	keys, err := selection.Keys()
	return shard.Select(keys), err
}

// readKeysIfGiven is nil unless some flag chooses systems.
func readKeysIfGiven(c *cli.Context) ([]store.Key, error) {
	if !slices.ContainsFunc([]string{"profile", "kmin", "kmax", "family"}, c.IsSet) {
		return nil, nil
	}
	return readKeys(c)
}

// readGenerator reads the machine flags, and holds the Go runtime to the thread count.
func readGenerator(c *cli.Context) (generate.Generator, error) {
	g := generate.New(job.New(c.Context))
	threads, errThreads := cmdline.Int(c, "threads", 0, 1, 4096)
	kernel, err := job.ParseKernel(c.String("kernel"))
	if err == nil && c.IsSet("memory") {
		g.Memory, err = notation.ParseSize("--memory", c.String("memory"))
	}
	if err := cmp.Or(errThreads, err); err != nil {
		return g, err
	}
	if threads > 0 {
		g.Threads = int(threads) // even beyond this machine's cores, so that plan can speak for another
		runtime.GOMAXPROCS(g.Threads)
	}
	g.Job = g.WithKernel(kernel)
	bigmath.Limit(g.Kernel, 1)
	return g, nil
}

// limitHeap has the collector keep garbage within the allowance too, unless one system alone
// needs more: it would then run all the time.
func limitHeap(allowed, largest int64) {
	if largest <= allowed {
		debug.SetMemoryLimit(min(allowed+heapFloor, debug.SetMemoryLimit(-1)))
	}
}

func noArguments(c *cli.Context) error {
	if c.NArg() > 0 {
		return fault.Input("unexpected argument %q; the commands are plan, verify, merge, check, manifest, record and sample, and --out names the file to build",
			c.Args().First())
	}
	return nil
}

// oneFile reads the only argument, which is a file of the kind that the example names.
func oneFile(c *cli.Context, kind, example string) (string, error) {
	if c.NArg() != 1 {
		return "", fault.Input("%s takes one %s, as in `gencoeffs %[1]s %[3]s`", c.Command.Name, kind, example)
	}
	return c.Args().First(), nil
}
