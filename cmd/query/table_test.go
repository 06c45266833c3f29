package main

import (
	"bufio"
	"fmt"
	"strings"
	"testing"
)

func TestTableRows(t *testing.T) {
	for args, want := range map[string]string{
		"--k 2 --from 1 --to 12":                        "1\t2\t-1/12\n5\t2\t-2/5\n8\t2\t-1\n12\t2\t-2\n",
		"--k 1..2 --from -4 --to 5":                     "-4\t1\t1/2\n-3\t1\t1/3\n1\t2\t-1/12\n5\t2\t-2/5\n",
		"--from -5^2 --to -2e1-1 --k 3 --format gp":     "[-24, 3, -46]\n[-23, 3, -48]\n",
		"--k 2 --from 5 --to 5 --format json":           `{"D":"5","k":2,"value":"-2/5"}` + "\n",
		"--k 2 --from 2 --to 3 --field":                 "2\t2\t-1\n3\t2\t-2\n",
		"--of zeta --k 2 --from 5 --to 8":               "5\t2\t1/30\n8\t2\t1/12\n",
		"--of cohen --k 1 --from 3 --to 4 --format csv": "k,n,value\n1,3,1/3\n1,4,1/2\n",
		"--of lambda --p 3 --from -8 --to -7":           "-8\t3\t1\n-7\t3\t0\n",
		"--k 2 --from 5 --to 8 --bernoulli --digits 2":  "5\t2\t0.80\n8\t2\t2.0\n",
	} {
		if got := query(t, "table "+args, ""); got != (result{stdout: want}) {
			t.Errorf("query table %s: got %+v, want %q", args, got, want)
		}
	}
}

func TestTableIsTheBatchOfItsPairs(t *testing.T) {
	const table = "table --k 5..6 --from -2500 --to 2500 "
	var pairs strings.Builder
	for line := range strings.Lines(query(t, table, "").stdout) {
		fmt.Fprintln(&pairs, strings.Join(strings.Fields(line)[:2], " "))
	}
	for _, flags := range []string{"", "--format csv --digits 7", "--format json --mod 10^9+7", "--format gp --bernoulli --mod 2^89-1"} {
		got, want := query(t, table+flags, ""), query(t, "batch "+flags, pairs.String())
		if got != want || got.status != 0 || strings.Count(got.stdout, "\n") < 1500 {
			t.Errorf("%s: the table has %d bytes and %q, the batch %d and %q", flags, len(got.stdout), got.stderr, len(want.stdout), want.stderr)
		}
	}
}

func TestTableShardsJoin(t *testing.T) {
	const table = "table --k 1..4 --from -20000 --to 30000 --format csv"
	var joined strings.Builder
	for i := range 5 {
		part := query(t, fmt.Sprintf("%s --shard %d/5 --threads %d", table, i, i+1), "")
		if joined.WriteString(part.stdout); part.status != 0 || part.stdout == "" {
			t.Fatalf("shard %d: status %d, %s", i, part.status, part.stderr)
		}
	}
	if joined.String() != query(t, table, "").stdout {
		t.Error("the shards joined are not the whole")
	}
}

func TestTableRefusals(t *testing.T) {
	for args, want := range map[string]string{
		"--k 4 --from 1":                            "--to",
		"--k 4 --from 1 --to 9 7":                   "no arguments",
		"--k 4 --from -1 --to -9":                   "--from -9 --to -1",
		"--k 8..4 --from 1 --to 9":                  "--k 4..8",
		"--k 2.. --from 1 --to 9":                   "two ends",
		"--k 0..4 --from 1 --to 9":                  "1−s",
		"--k 4 --from 1 --to 10^19":                 "10^18",
		"--k 4 --from 1 --to 9 --shard 4/4":         "shard",
		"--k 4 --from 1 --to 10^13":                 "--force",
		"--k 2 --from 5 --to 5 --mod 10":            "(5, 2)",
		"--k 2 --from 5 --to 9 --level T":           "2 rows",
		"--k 2 --from 5 --to 9 --field --shard 0/2": "--shard",
		"--of char --k 2 --from 5 --to 9":           "runs over integers",
		"--of lambda --from -9":                     "needs --p",
	} {
		got := query(t, "table --format csv "+args, "")
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("query table %s: got %+v, want a message with %q", args, got, want)
		}
	}
}

func TestARangeWithoutRowsSaysWhy(t *testing.T) {
	for args, want := range map[string][2]string{
		"table --k 3 --from 1 --to 100":            {"", "negative D"},
		"table --k 2 --from 2 --to 4 --format csv": {"D,k,value\n", "fundamental"},
		"--positive -100..-3 2":                    {"", "odd k for negative D"},
		"zeta --positive -100..-3 1":               {"", "positive fundamental D"},
		"char 5.2 2..2":                            {"", "odd k for an odd one"},
		"lambda -3 24..28":                         {"", "primes"},
		"padic 1 5 1..1":                           {"", "pole"},
		"coeffs --k 3..3 --N 4":                    {"", "even k has N = 4"},
	} {
		if got := query(t, args, ""); got.status != 0 || got.stdout != want[0] || !strings.Contains(got.stderr, want[1]) {
			t.Errorf("query %s: got %+v, want %q", args, got, want)
		}
	}
}

// Either table would run for days.
func TestTableEndsQuietlyWhenItsPipeCloses(t *testing.T) {
	for _, args := range []string{"--k 4 --from 1 --to 10^11", "--k 31 --from -10^10 --to 0"} {
		cmd := program(t, "query", strings.Fields("table --force "+args)...)
		var stderr strings.Builder
		cmd.Stderr = &stderr
		stdout, err := cmd.StdoutPipe()
		must(t, err)
		must(t, cmd.Start())
		_, err = bufio.NewReader(stdout).ReadString('\n')
		must(t, err)
		must(t, stdout.Close())
		if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
			t.Errorf("%s: %v, %q", args, err, stderr.String())
		}
	}
}
