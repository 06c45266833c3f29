package progress

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/quadl/quadl/internal/job"
)

func TestTimeLeft(t *testing.T) {
	start := time.Now()
	m := &Meter{label: "job", start: start, origin: sample{at: start}}
	for _, step := range []struct {
		seconds  time.Duration
		fraction float64
		want     string
	}{
		{2, 0, "job: working, 2 s so far"},
		{10, 0.25, "job: 25% in 10 s, about 30 s left"},
		{36, 0.9, "job: 90% in 36 s, about 4 s left"},
		{40, 0, "job: working, 40 s so far"},
		{45, 0.5, "job: 50% in 45 s, about 5 s left"}, // the second stage is timed by itself
	} {
		m.Set(step.fraction)
		if got := m.describe(start.Add(step.seconds * time.Second)); got != step.want {
			t.Errorf("got %q, want %q", got, step.want)
		}
	}
}

func TestLineFitsAndIsErased(t *testing.T) {
	var screen strings.Builder
	m := &Meter{w: &screen, label: "a long label", width: func() int { return 7 }, timer: time.NewTimer(time.Hour)}
	m.tick()
	m.Println("note")
	m.tick()
	m.Close()
	m.tick()
	if want := eraseLine + "so far" + eraseLine + "note\n" + eraseLine + "so far" + eraseLine; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{
		2e-5: "20 µs", 0.25: "250 ms", 42: "42 s", 180: "3 min", 7560: "2.1 hours", 864000: "10 days",
		1e9: "32 years", 1e300: "a million years or more",
	} {
		if got := job.Duration(seconds); got != want {
			t.Errorf("%g: got %q, want %q", seconds, got, want)
		}
	}
}

func TestAnUnfinishedLineOfOutputIsNotErased(t *testing.T) {
	var screen strings.Builder
	m := &Meter{w: &screen, width: func() int { return 7 }, delay: time.Hour}
	m.Restart("job")
	defer m.Close()
	out := shared{m, &screen}
	for _, text := range []string{"12", "34\n"} {
		fmt.Fprint(out, text)
		m.tick()
	}
	if want := "1234\n" + eraseLine + "so far"; screen.String() != want {
		t.Errorf("got %q, want %q", screen.String(), want)
	}
}
