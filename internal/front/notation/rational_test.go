package notation

import (
	"errors"
	"strings"
	"testing"

	"github.com/quadl/quadl/internal/fault"
)

func TestRationals(t *testing.T) {
	for text, want := range map[string]string{
		"1-2": "-1", "-1/2": "-1/2", "−1 / 2": "-1/2", "(1-3)/4": "-1/2", "2*3/5": "6/5", "1/2^3": "1/8", "1/-2": "-1/2",
		"(3^5+1)/(2*3)": "122/3", "-0x10/0x3": "-16/3", "1e2/7": "100/7",
	} {
		if got, err := ParseRational("s", text); err != nil || got.RatString() != want {
			t.Errorf("%s: got %v, %v; want %s", text, got, err, want)
		}
	}
	for text, cause := range map[string]string{
		"1-1/2": "one fraction", "1/2+1": "one fraction", "1/2*3": "one fraction", "1/2/3": "a fraction such as", "1/0": "by 0",
		"0.5": "a fraction such as", "/2": "a fraction such as", "0x1-0x1/2": "a fraction such as",
	} {
		if got, err := ParseRational("s", text); !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v, %v; want an error with %q", text, got, err, cause)
		}
	}
}
