package cmdline

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/quadl/quadl/internal/fault"
)

// Choices lists the words that may follow a flag or a command, by its name.
type Choices map[string][]string

// Shells lists the shells that Completion serves.
func Shells() []string { return []string{"bash", "zsh", "fish"} }

// A scope is a command, or the program itself if the name is empty.
type scope struct {
	name  string
	flags []cli.Flag
	words []string // its possible arguments
	files bool     // whether an argument is a file
}

// Completion is a script that completes app's commands, flags and choices without running it.
// Files are offered for a flag with TakesFile and a command whose ArgsUsage has FILE.
func Completion(app *cli.App, shell string, choices Choices) (string, error) {
	root := scope{flags: app.Flags}
	var scopes []scope
	for _, c := range app.Commands {
		root.words = append(root.words, c.Name)
		scopes = append(scopes, scope{c.Name, c.Flags, choices[c.Name], strings.Contains(c.ArgsUsage, "FILE")})
	}
	switch shell {
	case "bash":
		return bourneScript(app, root, scopes, choices, bash), nil
	case "zsh":
		return bourneScript(app, root, scopes, choices, zsh), nil
	case "fish":
		return fishScript(app, root, scopes, choices), nil
	}
	return "", fault.Input("no completion for the shell %q: choose bash, zsh or fish", shell)
}

// A dialect is what differs between bash and zsh. NAME stands for the program.
type dialect struct{ opening, words, files, closing string }

var bash = dialect{
	opening: `_NAME() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}
  local -a before=("${COMP_WORDS[@]:1:COMP_CWORD-1}")`,
	words:   `COMPREPLY=($(compgen -W "%s" -- "$current"))`,
	files:   `compopt -o default 2>/dev/null; COMPREPLY=()`,
	closing: "complete -F _NAME NAME",
}

var zsh = dialect{
	opening: `#compdef NAME
_NAME() {
  local current=${words[CURRENT]} previous=${words[CURRENT-1]}
  local -a before=("${(@)words[2,CURRENT-1]}")`,
	words:   "compadd -- %s",
	files:   "_files",
	closing: `if [[ $funcstack[1] == _NAME ]]; then _NAME "$@"; else compdef _NAME NAME; fi`,
}

func takesFile(f cli.Flag) bool {
	text, ok := f.(*cli.StringFlag)
	return ok && text.TakesFile
}

// bourneScript offers a flag's choices after that flag, and otherwise the flags or arguments of the
// command that has been typed.
func bourneScript(app *cli.App, root scope, scopes []scope, choices Choices, d dialect) string {
	var b strings.Builder
	offer := func(words []string, files bool) string {
		if files {
			return d.files
		}
		return fmt.Sprintf(d.words, strings.Join(words, " "))
	}
	fmt.Fprintf(&b, "%s\n  local word command=\n  case $previous in\n", strings.ReplaceAll(d.opening, "NAME", app.Name))
	seen := map[string]bool{}
	for _, f := range allFlags(app) {
		if name := f.Names()[0]; takesValue(f) && !seen[name] {
			seen[name] = true
			fmt.Fprintf(&b, "    --%s) %s; return ;;\n", name, offer(choices[name], takesFile(f)))
		}
	}
	fmt.Fprintf(&b, "  esac\n  for word in \"${before[@]}\"; do\n    case $word in %s) command=$word; break ;; esac\n  done\n",
		strings.Join(root.words, "|"))
	b.WriteString("  case $command:$current in\n")
	for _, s := range append(scopes, root) {
		var flags []string
		for _, f := range s.flags {
			flags = append(flags, "--"+f.Names()[0])
		}
		fmt.Fprintf(&b, "    %s:-*) %s ;;\n    %s:*) %s ;;\n", s.name, offer(flags, false), s.name, offer(s.words, s.files))
	}
	fmt.Fprintf(&b, "  esac\n}\n%s\n", strings.ReplaceAll(d.closing, "NAME", app.Name))
	return b.String()
}

func fishScript(app *cli.App, root scope, scopes []scope, choices Choices) string {
	var b strings.Builder
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`, "`", "").Replace
	fmt.Fprintf(&b, "complete -c %s -f\n", app.Name)
	for _, s := range append(scopes, root) {
		condition := "__fish_seen_subcommand_from " + s.name
		if s.name == "" {
			condition = "not " + condition + strings.Join(root.words, " ")
		}
		prefix := fmt.Sprintf("complete -c %s -n '%s'", app.Name, condition)
		if s.files {
			fmt.Fprintf(&b, "%s -F\n", prefix)
		} else if len(s.words) > 0 {
			fmt.Fprintf(&b, "%s -a '%s'\n", prefix, strings.Join(s.words, " "))
		}
		for _, f := range s.flags {
			name := f.Names()[0]
			fmt.Fprintf(&b, "%s -l %s", prefix, name)
			if takesFile(f) {
				b.WriteString(" -r -F")
			} else if takesValue(f) {
				fmt.Fprintf(&b, " -x -a '%s'", strings.Join(choices[name], " "))
			}
			if documented, ok := f.(cli.DocGenerationFlag); ok {
				fmt.Fprintf(&b, " -d '%s'", escape(documented.GetUsage()))
			}
			b.WriteString("\n")
		}
	}
	return b.String()
}
