// Command gencoeffs builds, joins and checks the database of coefficients that query reads.
package main

import (
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/front/cmdline"
	"github.com/quadl/quadl/internal/front/heaptune"
)

// grace is how long an interrupted run has to store what it has solved.
const grace = 10 * time.Second

// heapFloor is the heap size below which nothing is collected. Without it, the memory of each row is
// given back to the system and faulted in again for the next, which doubles the time of a check.
const heapFloor = 96 << 20

func main() {
	heaptune.Floor(heapFloor, 100)
	cmdline.Main(newApp(), grace)
}

func newApp() *cli.App {
	return &cli.App{
		Name:      "gencoeffs",
		Usage:     "build the database of coefficients that makes query fast",
		UsageText: "gencoeffs --out FILE [options]\ngencoeffs COMMAND [options] [FILE...]",
		Description: `Solves the chosen systems exactly and adds them to FILE, which stays whole until it
is replaced in one step. Run the same command again to resume after any interruption.

  gencoeffs --out artifacts/coeffs.db                  the release profile
  gencoeffs --out small.db --kmax 100
  gencoeffs --out small.db --family 7,-1 --kmin 301 --kmax 301
  gencoeffs --out part-0.db --profile full --shard 0/4`,
		Flags:  slices.Concat([]cli.Flag{outFlag(), shardFlag()}, selectionFlags("release"), machineFlags(), []cli.Flag{verboseFlag()}),
		Action: build,
		Commands: []*cli.Command{
			{
				Name: "plan", Usage: "print the size and time of a run from nothing, without starting it",
				Description: "gencoeffs plan --profile full --kmax 300",
				Flags:       slices.Concat([]cli.Flag{ignoredOutFlag(), shardFlag()}, selectionFlags("release"), machineFlags()),
				Action:      plan,
			},
			{
				Name: "verify", Usage: "check a database's hashes and coverage, and test each row on a new discriminant", ArgsUsage: "FILE",
				Description: `FILE must hold what its runs were asked for, and whatever the options choose.

  gencoeffs verify artifacts/coeffs.db
  gencoeffs verify artifacts/coeffs.db --profile release --manifest artifacts/manifest.tsv`,
				Flags: slices.Concat([]cli.Flag{
					&cli.StringFlag{Name: "manifest", Usage: "fail if a hash differs from that in `FILE`"},
				}, selectionFlags("release"), machineFlags()),
				Action: verify,
			},
			{
				Name: "merge", Usage: "join shards, reporting gaps and conflicts", ArgsUsage: "PART...",
				Description: `With --profile, --kmin, --kmax or --family, only those systems are taken.

  gencoeffs merge --out coeffs.db part-*.db
  gencoeffs merge --out small.db --kmax 100 coeffs.db`,
				Flags: slices.Concat([]cli.Flag{
					outFlag(),
					&cli.BoolFlag{Name: "allow-gaps", Usage: "write the file even if requested systems are missing", DisableDefaultText: true},
				}, selectionFlags("release"), machineFlags()),
				Action: merge,
			},
			{
				Name: "check", Usage: "try every system modulo a prime: full rank, and spare rows hold",
				Description: "gencoeffs check --kmax 1000",
				Flags:       slices.Concat([]cli.Flag{shardFlag()}, selectionFlags("full"), machineFlags(), []cli.Flag{verboseFlag()}),
				Action:      check,
			},
			{
				Name: "manifest", Usage: "list the size and hash of each chosen row of a database", ArgsUsage: "FILE",
				Description: "gencoeffs manifest artifacts/coeffs.db --out artifacts/manifest.tsv",
				Flags: slices.Concat([]cli.Flag{
					&cli.StringFlag{Name: "out", Usage: "write the list to `FILE`", DefaultText: "standard output"},
				}, selectionFlags("release")),
				Action: manifest,
			},
			{
				Name: "record", Usage: "solve the chosen systems that a list lacks, and add their hashes to it; keep no rows", ArgsUsage: "LIST",
				Description: `Each hash is saved as soon as its solution is proved. Run the same command again to resume.

  gencoeffs record artifacts/manifest.tsv --kmin 201 --kmax 400`,
				Flags:  slices.Concat([]cli.Flag{shardFlag()}, selectionFlags("full"), machineFlags(), []cli.Flag{verboseFlag()}),
				Action: record,
			},
			{
				Name: "sample", Usage: "solve a few large systems of a list again, others each day, and compare their hashes", ArgsUsage: "LIST",
				Description: "gencoeffs sample artifacts/manifest.tsv --count 5",
				Flags: slices.Concat([]cli.Flag{
					&cli.StringFlag{Name: "count", Usage: "solve `N` systems", DefaultText: "3"},
					&cli.StringFlag{Name: "day", Usage: "take the systems of day `N`, counted from 1970", DefaultText: "today"},
				}, selectionFlags("full"), machineFlags(), []cli.Flag{verboseFlag()}),
				Action: sample,
			},
		},
	}
}
