package chart

import (
	"image/color"
	"strings"
)

type rgb uint32

func (c rgb) RGBA() (r, g, b, a uint32) { return c.bytes().RGBA() }

func (c rgb) bytes() color.NRGBA { return color.NRGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), 255} }

// mix moves a colour part of the way to another.
func (c rgb) mix(other rgb, part float64) rgb {
	var mixed rgb
	for shift := 0; shift < 24; shift += 8 {
		from, to := float64(c>>shift&255), float64(other>>shift&255)
		mixed |= rgb(from+part*(to-from)+0.5) << shift
	}
	return mixed
}

func (p *painter) seeThrough(c rgb) color.Color {
	faint := c.bytes()
	faint.A = 56
	if p.format == PDF {
		return color.RGBA(faint) // its canvas forgets to divide by alpha
	}
	return faint
}

const (
	white    rgb = 0xFFFFFF
	ink      rgb = 0x222222
	faintInk rgb = 0x666666
	gridInk  rgb = 0xE8E8E8
	stateOff rgb = 0x999999
)

// distinctColours is how many things the palette can tell apart.
const distinctColours = 10

// palette gives Okabe and Ito's colours, which colour-blind readers can tell apart, then three of Paul Tol's.
func palette(i int) rgb {
	return [distinctColours]rgb{
		0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x333333, 0x882255, 0x999933, 0x332288,
	}[i%distinctColours]
}

// ramp gives the viridis colour for a number from 0 to 1.
func ramp(u float64) rgb {
	stops := [...]rgb{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725}
	u = min(max(u, 0), 1) * float64(len(stops)-1)
	i := min(int(u), len(stops)-2)
	return stops[i].mix(stops[i+1], u-float64(i))
}

// nthColour colours one of n things: from the palette if it has enough, and otherwise in order along the ramp.
func nthColour(i, n int) rgb {
	if n <= distinctColours {
		return palette(i)
	}
	return ramp(0.9 * float64(i) / float64(n-1))
}

func (p *painter) stateColour(m *Machine, state int) rgb {
	switch {
	case state < 0:
		return stateOff
	case len(m.States) > distinctColours:
		return nthColour(state, len(m.States))
	}
	key := strings.Join(m.States, "\n")
	first, known := p.machines[key]
	if !known {
		first = p.states
		p.machines[key] = first
		p.states += len(m.States)
	}
	return palette(first + state)
}
