package notation

import (
	"math"
	"strconv"
	"strings"

	"github.com/quadl/quadl/internal/fault"
)

// ParseSize reads a number of bytes such as "12G", "1.5GB" or "500MiB"; name says in errors what it
// stands for.
func ParseSize(name, text string) (int64, error) {
	number, base := strings.TrimSuffix(strings.ToUpper(strings.ReplaceAll(text, " ", "")), "B"), 1000.0
	if rest, binary := strings.CutSuffix(number, "I"); binary {
		number, base = rest, 1024
	}
	for i, unit := range []string{"M", "G", "T"} {
		if digits, found := strings.CutSuffix(number, unit); found {
			count, err := strconv.ParseFloat(digits, 64)
			if bytes := count * math.Pow(base, float64(i+2)); err == nil && bytes >= 1e6 && bytes <= 1e18 {
				return int64(bytes), nil
			}
		}
	}
	return 0, fault.Input("%s %s is not a size of 1M or more; write it like 12G or 500M", name, Quote(text))
}
