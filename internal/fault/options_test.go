package fault

import (
	"strings"
	"testing"
)

func TestRespell(t *testing.T) {
	got := Respell("drop Options.DoubleCheck, or use Range.Shards or Options.GRH. Options. stay", func(words []string) string { return strings.Join(words, "_") })
	if want := "drop double_check, or use shards or grh. Options. stay"; got != want {
		t.Errorf("got %q", got)
	}
}
