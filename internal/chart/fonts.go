package chart

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/flopp/go-findfont"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// em is the size at which outlines are read.
const em = 1024 << 6

// fonts finds glyphs: in the embedded font, or else in one of the system's.
type fonts struct {
	regular, bold *sfnt.Font
	system        []*sfnt.Font
	searched      bool
	buffer        sfnt.Buffer
	glyphs        map[glyphKey]*glyph
}

type glyphKey struct {
	char rune
	bold bool
}

type glyph struct {
	outline sfnt.Segments
	advance float64 // in ems
	missing bool    // the outline is an empty box
}

func newFonts() *fonts {
	regular, _ := sfnt.Parse(liberationsansregular.TTF) // the embedded fonts always parse
	bold, _ := sfnt.Parse(liberationsansbold.TTF)
	return &fonts{regular: regular, bold: bold, glyphs: map[glyphKey]*glyph{}}
}

func (f *fonts) embedded(bold bool) *sfnt.Font {
	if bold {
		return f.bold
	}
	return f.regular
}

func (f *fonts) glyph(char rune, bold bool) *glyph {
	key := glyphKey{char, bold}
	if f.glyphs[key] == nil {
		f.glyphs[key] = f.find(char, bold)
	}
	return f.glyphs[key]
}

func (f *fonts) find(char rune, bold bool) *glyph {
	own := f.load(f.embedded(bold), char)
	if !own.missing {
		return own
	}
	if !f.searched {
		f.system, f.searched = systemFonts(), true
	}
	for _, face := range f.system {
		if g := f.load(face, char); !g.missing {
			return g
		}
	}
	own.advance = 1 // what an SVG reader is likely to give it
	return own
}

func (f *fonts) load(face *sfnt.Font, char rune) *glyph {
	index, _ := face.GlyphIndex(&f.buffer, char) // 0, the empty box, on failure
	advance, _ := face.GlyphAdvance(&f.buffer, index, em, font.HintingNone)
	outline, err := face.LoadGlyph(&f.buffer, index, em, nil)
	return &glyph{slices.Clone(outline), inEms(advance), index == 0 || err != nil}
}

func inEms(length fixed.Int26_6) float64 { return float64(length) / em }

// systemFonts opens those installed fonts that are known to cover many scripts.
func systemFonts() []*sfnt.Font {
	wide := []string{
		"dejavusans", "notosanscjk-regular", "wqy-microhei", "wqy-zenhei", "droidsansfallbackfull",
		"arial unicode", "hiragino sans gb", "msyh", "malgun", "seguisym",
	}
	var found []*sfnt.Font
	for _, path := range findfont.List() {
		if !slices.Contains(wide, strings.ToLower(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))) {
			continue
		}
		data, err := os.ReadFile(path)
		if err != nil {
			continue
		}
		if collection, err := sfnt.ParseCollection(data); err == nil {
			if face, err := collection.Font(0); err == nil {
				found = append(found, face)
			}
		}
	}
	return found
}
