package quadl_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// layers is the table of docs/internals/architecture.md. A name stands for a folder and all below it, unless
// a longer one is listed. A package may import from its own layer and from those after it.
var layers = [][]string{
	{"cmd"},
	{"internal/front"},
	{"."},
	{"internal/front/notation"},
	{"internal/app"},
	{"internal/table"},
	{"internal/app/abelian", "internal/app/realvalue"},
	{"internal/value"},
	{"internal/app/padic", "internal/generate"},
	{"internal/eval"},
	{"internal/method"},
	{"internal/sturm", "internal/store", "db"},
	{"internal/forms", "internal/linalg"},
	{"internal/lvalue", "internal/vectors"},
	{"internal/num"},
	{"internal/job"},
	{"internal/fault"},
}

func layerOf(t *testing.T, folder string) int {
	for name := folder; ; name = path.Dir(name) {
		if i := slices.IndexFunc(layers, func(names []string) bool { return slices.Contains(names, name) }); i >= 0 {
			return i
		}
		if !strings.Contains(name, "/") {
			t.Fatalf("%s is in no layer", folder)
		}
	}
}

func TestImportsPointDown(t *testing.T) {
	const module = "github.com/quadl/quadl"
	imports := 0
	err := fs.WalkDir(os.DirFS("."), ".", func(name string, entry fs.DirEntry, err error) error {
		if name == "asmgen" || name != "." && err == nil && entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			if rest, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ours {
				if imports++; layerOf(t, path.Clean("./"+rest)) < layerOf(t, path.Dir(name)) {
					t.Errorf("%s imports %s, which is above it", name, spec.Path.Value)
				}
			}
		}
		return nil
	})
	if err != nil || imports == 0 {
		t.Fatalf("%d imports were found; %v", imports, err)
	}
}
