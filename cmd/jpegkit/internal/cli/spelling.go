package cli

import (
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// peerFlags maps the switches of cjpeg, djpeg and jpegtran to the flag that
// does their work here, if there is one. Those of the same name are left out.
var peerFlags = map[string]string{
	"outfile": "output", "optimise": "optimize", "grayscale": "gray", "greyscale": "gray",
	"sample": "subsampling", "qtables": "tables", "maxscans": "max-scans", "copy": "strip",
	"rgb": "color-space", "bmp": "format", "pnm": "format",
	"baseline": "", "dct": "", "icc": "", "maxmemory": "", "nosmooth": "", "onepass": "", "os2": "", "perfect": "",
	"qslots": "", "quant-table": "", "quantize": "", "scans": "", "smooth": "", "targa": "", "verbose": "",
}

// checkDashes refuses a long flag after a single dash. The parser would take
// -optimize for -o ptimize, and write a file of that name.
func checkDashes(cmd *cobra.Command, args []string) error {
	cmd.InitDefaultHelpFlag()
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		arg := args[i]
		word, _, _ := strings.Cut(strings.TrimPrefix(arg, "-"), "=")
		switch {
		case !strings.HasPrefix(arg, "-"):
		case takesNextArgument(cmd, arg):
			i++
		case len(word) > 1 && word[0] != '-':
			if err := checkWord(cmd, word); err != nil {
				return err
			}
		}
	}
	return nil
}

func takesNextArgument(cmd *cobra.Command, arg string) bool {
	flag := cmd.Flags().Lookup(strings.TrimPrefix(arg, "--"))
	if len(arg) == 2 {
		flag = cmd.Flags().ShorthandLookup(arg[1:])
	}
	return flag != nil && flag.NoOptDefVal == ""
}

// checkWord fails if a word is a long flag or, as cjpeg allows, the start of one.
func checkWord(cmd *cobra.Command, word string) error {
	known := maps.Clone(peerFlags)
	for _, other := range append(cmd.Root().Commands(), cmd) {
		other.Flags().VisitAll(func(f *pflag.Flag) { known[f.Name] = f.Name })
	}
	isFlag := false
	for _, name := range slices.Sorted(maps.Keys(known)) {
		if !strings.HasPrefix(name, strings.ToLower(word)) {
			continue
		}
		isFlag = true
		if cmd.Flags().Lookup(known[name]) != nil {
			return usagef("-%s is not a flag; write --%s", word, known[name])
		}
	}
	if isFlag {
		return usagef("%s has no flag like -%s", cmd.Name(), word)
	}
	return nil
}
