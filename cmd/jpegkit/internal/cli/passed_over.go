package cli

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A fileKind is what an extension says of a file that a walk does not take.
type fileKind struct {
	noun         string
	holdsPicture bool
	extensions   string
}

var fileKinds = [...]fileKind{
	{"HEIC file", true, ".heic .heif .hif"},
	{"raw file", true, ".3fr .arw .cr2 .cr3 .crw .dcr .dng .erf .iiq .kdc .mef .mos .mrw .nef .nrw .orf .pef .raf .raw .rw2 .rwl .sr2 .srf .srw .x3f"},
	{"video", false, ".3g2 .3gp .avi .lrv .m2ts .m4v .mkv .mov .mp .mp4 .mpeg .mpg .mts .webm .wmv"},
	{"sidecar", false, ".aae .dop .gpx .json .on1 .pp3 .thm .xmp"},
	{"other picture", true, ".apng .avif .exr .ico .j2k .jp2 .jxl .jxr .pbm .psd .qoi .svg .tga .png .bmp .gif .tif .tiff .webp .ppm .pgm .pnm"},
	{"other file", false, ""},
}

func kindOf(name string) *fileKind {
	extension := strings.ToLower(filepath.Ext(name))
	for i := range fileKinds {
		if slices.Contains(strings.Fields(fileKinds[i].extensions), extension) {
			return &fileKinds[i]
		}
	}
	return &fileKinds[len(fileKinds)-1]
}

// passedOver counts what a walk has not taken.
type passedOver struct {
	links, hidden, excluded int
	byKind                  map[*fileKind]int
}

func (p *passedOver) add(name string) {
	if p.byKind == nil {
		p.byKind = map[*fileKind]int{}
	}
	p.byKind[kindOf(name)]++
}

func (p *passedOver) say(c *console, wereToBeCleaned bool) {
	var kinds []string
	for i := range fileKinds {
		if n := p.byKind[&fileKinds[i]]; n > 0 {
			kinds = append(kinds, counted(n, fileKinds[i].noun))
		}
	}
	if kinds != nil {
		c.remark("jpegkit: passed over " + strings.Join(kinds, ", "))
	}
	if p.links > 0 {
		c.remark(fmt.Sprintf("jpegkit: passed over %s; one that is named as an input is followed", counted(p.links, "link")))
	}
	if p.hidden > 0 {
		c.remark(fmt.Sprintf("jpegkit: passed over %s, starting with a dot", counted(p.hidden, "hidden name")))
	}
	if p.excluded > 0 {
		c.remark(fmt.Sprintf("jpegkit: passed over %s", counted(p.excluded, "excluded name")))
	}
	if wereToBeCleaned && len(kinds)+p.links+p.hidden+p.excluded > 0 {
		c.remark("jpegkit: the files that were passed over were not cleaned, and may still hold a location")
	}
}

// globs is a flag that may be repeated. A pattern matches a name, or with slashes in it, that many names at the end of a path.
type globs []string

func (g *globs) String() string { return strings.Join(*g, " ") }
func (g *globs) Type() string   { return "value" }

func (g *globs) Set(pattern string) error {
	// These mean here what they add to a pattern elsewhere: at any depth, and with all that is below.
	pattern = strings.TrimSuffix(strings.TrimPrefix(filepath.ToSlash(pattern), "**/"), "/**")
	if _, err := path.Match(pattern, ""); err != nil || pattern == "" {
		return errors.New("want a pattern such as '*.png' or '2023/scans'")
	}
	*g = append(*g, path.Clean(pattern))
	return nil
}

func (g globs) match(file string) bool {
	if len(g) == 0 {
		return false
	}
	names := strings.Split(path.Clean(filepath.ToSlash(file)), "/")
	return slices.ContainsFunc(g, func(pattern string) bool {
		end := names[max(len(names)-1-strings.Count(pattern, "/"), 0):]
		matches, _ := path.Match(pattern, strings.Join(end, "/")) // Set has checked it
		return matches
	})
}
