package job

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The generator writes above each function the extensions that its instructions need. Running on
// emulated processors, as `make emulate` does, shows that no kernel calls another's functions.
func TestEveryInstructionIsCoveredByAFeatureCheck(t *testing.T) {
	checked := []string{"CMOV", "SSE", "SSE2", "MMX+"} // every amd64 has these
	for _, f := range slices.Concat(features[:]...) {
		checked = append(checked, f.name)
	}
	requirements := 0
	err := filepath.WalkDir("..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(path, "_amd64.s") {
			return err
		}
		text, err := os.ReadFile(path)
		if !strings.HasPrefix(string(text), "// Code generated") {
			t.Errorf("%s is not generated, so its needs are not known", path)
		}
		for line := range strings.Lines(string(text)) {
			if list, ok := strings.CutPrefix(strings.TrimSpace(line), "// Requires: "); ok {
				for name := range strings.SplitSeq(list, ", ") {
					if requirements++; !slices.Contains(checked, name) {
						t.Errorf("%s needs %s, which no kernel checks", path, name)
					}
				}
			} else if fields := strings.Fields(line); len(fields) > 0 && slices.Contains([]string{"BYTE", "WORD", "LONG", "QUAD"}, fields[0]) {
				t.Errorf("%s has an instruction whose needs are not known: %s", path, line)
			}
		}
		return err
	})
	if err != nil || requirements == 0 {
		t.Fatalf("%d requirements were found; %v", requirements, err)
	}
}

func TestAKernelDoesNotRunWithoutAnyOneOfItsFeatures(t *testing.T) {
	for kernel, list := range features {
		for _, f := range list {
			had := *f.present
			*f.present = false
			if IFMA.runs() || Kernel(kernel).runs() {
				t.Errorf("%v runs without %s", Kernel(kernel), f.name)
			}
			*f.present = had
		}
	}
}
