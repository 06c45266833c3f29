package table

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/job"
	"github.com/quadl/quadl/internal/method/classno"
	"github.com/quadl/quadl/internal/num/arith"
	"github.com/quadl/quadl/internal/table/walk"
)

func TestSearchesAgreeWithTheWalk(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 18))
	for i, size := range []int64{1, 1e4, 1e6, 3e7} {
		to := -arith.Discriminant(size + random.Int64N(size))
		table, request := Range{From: to - 2000, To: to, KFrom: 1, KTo: 1}, newRequest(job.Auto)
		want := compare(t, request, by(walk.Name), table, 5)
		request.GRH = i%2 == 1
		if got, err := collect(request, by(walk.Groups), table); err != nil || !slices.EqualFunc(got, want, sameRow) {
			t.Errorf("%+v: the routes differ: %v", table, err)
		}
	}
}

func TestOnlyThePieceBeyondTheLimitAssumesTheGRH(t *testing.T) {
	request, lines := newRequest(job.Auto), []string(nil)
	request.Job = request.WithExplain(func(line string) {
		if strings.Contains(line, string(walk.Groups)) {
			lines = append(lines, line)
		}
	})
	compare(t, request, by(walk.Groups), Range{From: -classno.SearchFrom - 50, To: -classno.SearchFrom + 50, KFrom: 1, KTo: 1}, 5)
	if len(lines) != 2 || !strings.Contains(lines[0], "to -20000000000001:") || !strings.Contains(lines[0], classno.Assumption) || !strings.Contains(lines[1], "no hypothesis") {
		t.Errorf("got %q", lines)
	}
}
