//go:build !cgo

package generate

import (
	"os"
	"testing"
)

// Run this with CGO_ENABLED=0 go test -run WithoutCgo.
func TestWithoutCgoARunSaysSoAndTouchesNothing(t *testing.T) {
	out := newPath(t)
	must(t, os.WriteFile(out+".partial", []byte("rows of an earlier run"), 0o644))
	_, err := generator(t).Run(out, upTo(2), Shard{})
	wantError(t, err, "without cgo", "CGO_ENABLED=1")
	wantFiles(t, out, out+".partial")
	_, err = generator(t).Record(out, keysOf(t, upTo(2))) // which needs no SQLite
	must(t, err)
}
