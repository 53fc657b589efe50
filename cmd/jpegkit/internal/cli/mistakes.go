package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// checkInputs makes sure, before anything is written, that every input exists.
// Other converters take the output's name last; here that would be one more
// input, and --force would replace the originals.
func (c *console) checkInputs(inputs []string, f outputFlags) error {
	var missing []error
	for i, input := range inputs {
		if input == standardStream {
			continue
		}
		info, err := os.Stat(input)
		lastOfSeveral := i > 0 && i == len(inputs)-1
		mayBeOutput := lastOfSeveral && f.path == "" && len(missing) == 0
		isWalked := mayBeOutput && f.recursive && hasEntries(input)
		switch {
		case mayBeOutput && err != nil:
			return usagef("%w; every name is an input, and -o names the output", about(input, err))
		case mayBeOutput && f.force && !isWalked && holdsNoPicture(info):
			return usagef("%s is no picture; every name is an input, and -o names the output", input)
		case err != nil:
			missing = append(missing, about(input, err))
		}
	}
	if len(missing) == 0 || len(inputs) == 1 {
		return errors.Join(missing...)
	}
	for _, err := range missing {
		c.complain(err)
	}
	return errors.New("nothing was written, since not every input is there")
}

// holdsNoPicture reports whether a file is a folder, a device such as /dev/null, or empty.
func holdsNoPicture(info fs.FileInfo) bool {
	isDevice := info.Mode()&fs.ModeCharDevice != 0
	isEmpty := info.Mode().IsRegular() && info.Size() == 0
	return info.IsDir() || isDevice || isEmpty
}

func hasEntries(folder string) (has bool) {
	if isFolder(folder) {
		_ = eachEntry(folder, func(fs.DirEntry) { has = true }) // one that cannot be read is as good as empty
	}
	return has
}

// checkOtherFormat keeps an output that has one of some extensions from replacing
// a picture of another format. In "-o *.png", the shell makes an original the output.
func (f outputFlags) checkOtherFormat(extensions ...string) error {
	extension := strings.ToLower(filepath.Ext(f.path))
	isOther := slices.Contains(pictureExtensions, extension) && !slices.Contains(extensions, extension)
	if isOther && !f.force && isPicture(f.path) {
		return fmt.Errorf("%s is a picture in another format than the output's; --force replaces it", f.path)
	}
	return nil
}

// noteMisnamedJPEG remarks on a JPEG file that is written under another format's extension.
func (out *output) noteMisnamedJPEG(c *console) {
	extension := strings.ToLower(filepath.Ext(out.path))
	namesOtherPicture := slices.Contains(pictureExtensions, extension) || kindOf(out.path).holdsPicture
	if namesOtherPicture && !slices.Contains(jpegExtensions, extension) {
		c.note(out.input, "%s is a JPEG file, in spite of its extension", out.path)
	}
}
