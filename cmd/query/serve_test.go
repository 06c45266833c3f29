package main

import (
	"bufio"
	"fmt"
	"strings"
	"testing"
)

func TestServeTellsItsClientOfABadDatabase(t *testing.T) {
	for _, flag := range []string{"--db", "--fallback-db"} {
		got := query(t, "serve "+flag+" missing.db", `{"id":1,"op":"L","args":[5,2]}`)
		if got.status != 1 || !strings.HasPrefix(got.stdout, `{"id":null,"error":{"kind":"database"`) || strings.Count(got.stdout, "\n") != 1 {
			t.Errorf("%s: got %+v", flag, got)
		}
	}
}

// The job would take minutes, and until then writes nothing that could fail.
func TestServeEndsWhenNothingReadsItsOutput(t *testing.T) {
	cmd := program(t, "query", "serve")
	requests, err := cmd.StdinPipe()
	must(t, err)
	replies, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	fmt.Fprintln(requests, `{"id":1,"op":"L","args":["10^17+13",400],"options":{"force":true,"threads":1}}`)
	fmt.Fprintln(requests, `{"id":2,"op":"L","args":[5,2]}`)
	if line, err := bufio.NewReader(replies).ReadString('\n'); err != nil || !strings.HasPrefix(line, `{"id":2,"result"`) {
		t.Fatalf("got %q, %v", line, err)
	}
	must(t, replies.Close())
	must(t, cmd.Wait())
}
