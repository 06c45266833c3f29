package serve

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/quadl/quadl/internal/fault"
	"github.com/quadl/quadl/internal/front/catalog"
	"github.com/quadl/quadl/internal/front/wire"
)

// options are those of a request.
type options struct {
	catalog.Settings
	given []*catalog.Option // which the op must take

	explain, notes, progress, skipRefused bool
}

func optionName(option *catalog.Option) string { return strings.ReplaceAll(option.Name, "-", "_") }

func readOptions(members map[string]wire.Value) (o options, err error) {
	var shard, shards string
	for _, key := range slices.Sorted(maps.Keys(members)) { // so that the same request has the same error
		v, name := members[key], strings.ToLower(key)
		switch name {
		case "explain":
			o.explain, err = readSwitch(name, v)
		case "notes":
			o.notes, err = readSwitch(name, v)
		case "progress":
			o.progress, err = readSwitch(name, v)
		case "skip_refused":
			o.skipRefused, err = readSwitch(name, v)
		case "shard":
			shard, err = readSetting(name, v)
		case "shards":
			shards, err = readSetting(name, v)
		default:
			err = o.read(name, v)
		}
		if err != nil {
			return o, err
		}
	}
	if shard != "" || shards != "" {
		err = o.set(findOption("shard"), cmp.Or(shard, "0")+"/"+cmp.Or(shards, "1"))
	}
	return o, err
}

func findOption(name string) *catalog.Option {
	if i := slices.IndexFunc(catalog.Options, func(option *catalog.Option) bool { return optionName(option) == name }); i >= 0 {
		return catalog.Options[i]
	}
	return nil
}

// read reads an option of the catalog.
func (o *options) read(name string, v wire.Value) (err error) {
	option, isSet, text := findOption(name), false, ""
	switch {
	case option == nil:
		return fault.Input("there is no option %.40q", name)
	case option.IsSwitch():
		isSet, err = readSwitch(name, v)
	default:
		text, err = readSetting(name, v)
		isSet = text != ""
	}
	if err != nil || !isSet {
		return err
	}
	return o.set(option, text)
}

func (o *options) set(option *catalog.Option, text string) error {
	o.given = append(o.given, option)
	return option.Set(&o.Settings, "options."+optionName(option), text)
}

func readSwitch(name string, v wire.Value) (bool, error) {
	if given(v) && string(v) != "true" && string(v) != "false" {
		return false, fault.Input("options.%s is true or false, not %.40s", name, v)
	}
	return string(v) == "true", nil
}

// readSetting is the text of an option, or "" if it asks for the default. A count of 0 does so too.
func readSetting(name string, v wire.Value) (string, error) {
	isCount := slices.Contains([]string{"digits", "threads", "shard", "shards"}, name)
	if !given(v) || isCount && string(v) == "0" {
		return "", nil
	}
	if isCount && v[0] == '"' {
		return "", fault.Input("options.%s is a JSON integer, not the string %.40s", name, v)
	}
	text, err := scalar(v)
	if err != nil {
		return "", fmt.Errorf("options.%s: %w", name, err)
	}
	if text == "" && name == "mod" {
		return "", fault.Input("options.mod is empty: give a modulus, or null")
	}
	return text, nil
}

// refuseUnless refuses an option that the function does not take.
func (o options) refuseUnless(f *catalog.Function) error {
	for _, option := range o.given {
		if !f.Takes(option) {
			return fault.Input("options.%s does not apply to %s: drop it", optionName(option), f.Name)
		}
	}
	return nil
}
