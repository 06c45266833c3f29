package notation

import "testing"

func TestParseQuadratic(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + x + 41": "x^2+x+41", "(2*x-1)*(x+1)": "2*x^2+x-1", "-x^2-x": "-x^2-x", "11*x^2-21*x+1": "11*x^2-21*x+1",
		"x^3+1": "", "x+1": "", "5": "", "y^2+1": "",
	} {
		f, err := ParseQuadratic(text)
		if (err != nil) != (want == "") || err == nil && f.String() != want {
			t.Errorf("%s: got %v, %v", text, f, err)
		}
	}
}
