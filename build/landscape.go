package main

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// palette colours the pictures of one of the example's albums.
type palette struct {
	album string
	// The hues are in degrees, and light is the horizon's lightness in percent.
	sky, horizon, land, light int
}

var palettes = []palette{
	{"dawn", 255, 25, 320, 78},
	{"day", 205, 180, 160, 86},
	{"dusk", 335, 40, 15, 64},
	{"night", 235, 200, 220, 42},
}

// landscape draws mountains as SVG. The ridges' detail, and so the file's size, differs widely between seeds.
func landscape(p palette, seed uint64) []byte {
	const width, height, ridges = 960, 400, 5
	random := rand.New(rand.NewPCG(seed, 1))
	shift := random.IntN(41) - 20
	colour := func(hue, saturation, light int) string {
		return fmt.Sprintf("hsl(%d %d%% %d%%)", hue+shift, saturation, light)
	}
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d">`, width, height)
	svg = fmt.Appendf(svg, `<linearGradient id="sky" x2="0" y2=".65"><stop stop-color="%s"/><stop offset="1" stop-color="%s"/></linearGradient>`,
		colour(p.sky, 55, p.light-28), colour(p.horizon, 85, p.light))
	svg = fmt.Appendf(svg, `<rect width="100%%" height="100%%" fill="url(#sky)"/><circle cx="%d" cy="%d" r="%d" fill="%s"/>`,
		260+random.IntN(440), 95+random.IntN(50), 22+random.IntN(26), colour(45, 100, 92))

	points := int(90 * math.Pow(12, random.Float64()))
	for ridge := range ridges {
		var phases [8]float64
		for i := range phases {
			phases[i] = random.Float64() * 2 * math.Pi
		}
		svg = fmt.Appendf(svg, `<path fill="%s" d="M0 %d`, colour(p.land, 32, (p.light-14)*(ridges-ridge)/(ridges+1)+6), height)
		for i := range points + 1 {
			x, y := float64(i)*width/float64(points), 200+38*float64(ridge)
			for octave, phase := range phases {
				y += 30 * math.Pow(0.52, float64(octave)) * math.Sin(phase+x/130*math.Pow(1.9, float64(octave)))
			}
			svg = fmt.Appendf(svg, "L%.1f %.1f", x, y)
		}
		svg = fmt.Appendf(svg, `V%dz"/>`, height)
	}
	return append(svg, "</svg>"...)
}
