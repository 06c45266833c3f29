package serve

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func TestARunIsManyOfItsIntegers(t *testing.T) {
	c, chance := connect(t), rand.New(rand.NewPCG(1, 2))
	calls := [][2]string{
		{"L", "%s,2"}, {"L", "%s,3"}, {"L", "1,%s"}, {"L", "-23,%s"}, {"L", "20,%s"}, {"zeta", "%s,2"}, {"zeta", `"zeta7+",%s`},
		{"cohen", "1,%s"}, {"cohen", "4,%s"}, {"cohen", "%s,20"}, {"lambda", "%s,3"}, {"lambda", "%s,5,2"}, {"lambda", "-35,%s"},
		{"lambda", "-35,5,%s"}, {"char", `"5.2",%s`}, {"char", `"13.e",%s`}, {"hminus", "%s"}, {"irregular", "1,%s"}, {"L", `%s,"2..4"`},
		{"cusp", "15,%s"}, {"cusp", "12,%s,2"}, {"cusp", "7,%s"}, {"cusp", "%s,4"}, {"cusp_basis", "12,%s"}, {"central", "6,%s"},
		{"value", "1,%s"}, {"value", "%s,2"}, {"value_derivative", "-4,%s"}, {"value_char", `"5.2",%s`}, {"value_zeta", "5,%s"},
	}
	for _, call := range calls {
		for _, option := range []string{`"force":false`, `"mod":15`, `"field":true`, `"bernoulli":true`, `"digits":5`, `"level":4`, `"shards":2`} {
			for _, skip := range []bool{false, true} {
				first := []int{-20 - chance.IntN(20), -chance.IntN(4), 1 + chance.IntN(20)}[chance.IntN(3)]
				last := first + chance.IntN(24)
				var items []string
				for n := first; n <= last; n++ {
					items = append(items, "["+fmt.Sprintf(call[1], fmt.Sprint(n))+"]")
				}
				options := fmt.Sprintf(`,"options":{%s,"skip_refused":%t}`, option, skip)
				args := fmt.Sprintf("[%q,"+call[1]+"]%s", call[0], fmt.Sprintf(`{"from":%d,"to":%d}`, first, last), options)
				got, want := c.ask("run", args), c.ask("many", fmt.Sprintf("[%q,%s]%s", call[0], strings.Join(items, ","), options))
				if !reflect.DeepEqual(got, want) {
					t.Errorf("%s:\n got %s %v\nwant %s %v", args, got.Rows, got.Error, want.Rows, want.Error)
				}
			}
		}
	}
}

func TestARunNeedsTwoEndsThatRise(t *testing.T) {
	c := connect(t)
	for _, arg := range []string{`5`, `{"from":0}`, `{"from":2,"to":1}`, `{"from":0,"to":9,"by":2}`, `{"from":0,"to":1.5}`, `{"from":0,"to":9223372036854775807}`} {
		if m := c.ask("run", `["cohen",2,`+arg+`]`); m.Error.Kind != "input" || m.Rows != nil {
			t.Errorf("%s: got %s %v", arg, m.Rows, m.Error)
		}
	}
}

func TestNearestDoubleRoundsOnce(t *testing.T) {
	chance := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		x := big.NewRat(int64(chance.Uint64())>>chance.IntN(16), 1+chance.Int64()>>(1+chance.IntN(80)))
		if want, _ := x.Float64(); nearestDouble(x) != want {
			t.Fatalf("%v: got %v, want %v", x, nearestDouble(x), want)
		}
	}
}
