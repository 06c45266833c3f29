package job

import (
	"errors"
	"testing"

	"github.com/quadl/quadl/internal/fault"
)

func TestADoubleCheckWithholdsAValueThatItCannotConfirm(t *testing.T) {
	way := func(value int, err error) Way[int] {
		return Way[int]{Name: "a way", Seconds: 1, Run: func(Job) (int, error) { return value, err }}
	}
	broken := errors.New("broken")
	for i, c := range []struct {
		first, second Way[int]
		want          int
		err           error
	}{
		{way(7, nil), Way[int]{}, 7, nil},
		{way(7, nil), way(7, nil), 7, nil},
		{way(7, nil), way(8, nil), 0, fault.ErrCheck},
		{way(7, broken), way(7, nil), 0, broken},
		{way(7, nil), way(7, broken), 0, broken},
	} {
		got, err := DoubleCheck(New(t.Context()), c.first, c.second, func(a, b int) bool { return a == b })
		if got != c.want || !errors.Is(err, c.err) {
			t.Errorf("case %d: got %d and %v", i, got, err)
		}
	}
}
