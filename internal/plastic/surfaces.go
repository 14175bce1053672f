package plastic

import "math"

// A Surface bounds the forces x of a section whose capacities are the radii r. It is convex, and symmetric in each force.
type Surface interface {
	// gauge returns the factor by which x lies beyond the surface.
	gauge(x, r []float64) float64
	// project replaces an x outside by the closest point, and writes the derivative of that.
	project(x, r, slopes []float64)
}

type (
	// Sphere is Σ (x/r)² = 1 (Kouhia, 6.30).
	Sphere struct{}
	// Cube is |x/r| = 1 for each force (Kouhia, 6.31).
	Cube struct{}
	// Rectangle is |m| + n²(1 + v²) + v⁴ = 1 (Imamovic, Ibrahimbegovic and Mesic, 27).
	// It takes the three forces n, v and m, of which any may have an infinite radius.
	Rectangle struct{}
)

func (Cube) gauge(x, r []float64) (most float64) {
	for i := range x {
		most = max(most, math.Abs(x[i])/r[i])
	}
	return most
}

func (Cube) project(x, r, slopes []float64) {
	clear(slopes)
	for i := range x {
		// A force that rests on its face while another flows stays elastic.
		if math.Abs(x[i]) <= r[i]*(1+grazing) {
			slopes[i*(len(x)+1)] = 1
		}
		x[i] = max(-r[i], min(x[i], r[i]))
	}
}

func (Sphere) gauge(x, r []float64) float64 {
	sum := 0.0
	for i := range x {
		sum += x[i] * x[i] / (r[i] * r[i])
	}
	return math.Sqrt(sum)
}

// The closest point is x r²/(r² + λ). One over its gauge is concave in λ, so Newton's method rises to the root.
func (Sphere) project(x, r, slopes []float64) {
	lambda := 0.0
	for range mostRootSteps {
		var square, slope float64
		for i := range x {
			part := x[i] * r[i] / (r[i]*r[i] + lambda)
			square, slope = square+part*part, slope+part*part/(r[i]*r[i]+lambda)
		}
		step := (math.Sqrt(square) - 1) * square / slope
		if lambda += step; !(step > rootTolerance*lambda) {
			break
		}
	}
	var normal [maxCoordinates]float64
	clear(slopes)
	for i := range x {
		shrink := r[i] * r[i] / (r[i]*r[i] + lambda)
		x[i] *= shrink
		slopes[i*(len(x)+1)], normal[i] = shrink, x[i]/(r[i]*r[i])
	}
	keepOnSurface(slopes, normal[:len(x)])
}

// keepOnSurface turns A = (I + λ∇²φ)⁻¹ into the derivative of the closest point, A − A n nᵀA / nᵀA n.
func keepOnSurface(a, normal []float64) {
	var an [maxCoordinates]float64
	size, nan := len(normal), 0.0
	for i := range size {
		for j := range size {
			an[i] += a[i*size+j] * normal[j]
		}
		nan += normal[i] * an[i]
	}
	for i := range size {
		for j := range size {
			a[i*size+j] -= an[i] * an[j] / nan
		}
	}
}

func (Rectangle) gauge(x, r []float64) float64 {
	most := Cube{}.gauge(x, r)
	if most == 0 {
		return 0
	}
	n, v, m := x[0]/r[0]/most, x[1]/r[1]/most, math.Abs(x[2])/r[2]/most
	quartic := v * v * (n*n + v*v)
	return most / risingRoot(1, 1, func(t float64) (value, slope float64) {
		return t*(m+t*(n*n+t*t*quartic)) - 1, m + t*(2*n*n+4*t*t*quartic)
	})
}

// For a multiplier λ the Lagrangian is least at one point, whose φ falls as λ rises.
func (Rectangle) project(x, r, slopes []float64) {
	// φ is convex only up to n = √2, so n is kept below that, and above all of the surface.
	const mostN = 1.25
	var trial, w, normal [3]float64
	reach := 0.0
	for i := range trial {
		trial[i], w[i] = math.Abs(x[i])/r[i], 1/(r[i]*r[i])
		reach += x[i] * x[i]
	}
	var n, v, m float64
	lagrange := func(lambda float64) (value, slope float64) {
		a, b := lambda*w[0], lambda*w[1]
		v = risingRoot(trial[1], min(v, trial[1]), func(v float64) (value, slope float64) {
			stiffness := 1 + 2*a*(1+v*v)
			n = min(trial[0]/stiffness, mostN)
			return v - trial[1] + b*v*(2*n*n+4*v*v), 1 + b*(2*n*n+12*v*v) - 16*a*b*n*n*v*v/stiffness
		})
		n, m = min(trial[0]/(1+2*a*(1+v*v)), mostN), max(0, trial[2]-lambda*w[2])
		nn, vv, nv := 1+2*a*(1+v*v), 1+b*(2*n*n+12*v*v), 4*lambda*n*v/(r[0]*r[1])
		determinant := nn*vv - nv*nv
		clear(slopes)
		slopes[0], slopes[1], slopes[3], slopes[4] = vv/determinant, -nv/determinant, -nv/determinant, nn/determinant
		if m > 0 || w[2] == 0 {
			slopes[8] = 1
		}
		normal = [3]float64{2 * n * (1 + v*v) / r[0], v * (2*n*n + 4*v*v) / r[1], 1 / r[2]}
		for k, entry := range slopes {
			slope += normal[k/3] * entry * normal[k%3]
		}
		return 1 - m - n*n*(1+v*v) - v*v*v*v, slope
	}
	// λ∇φ·x is the way back times x, and ∇φ·x is at least 1.
	lagrange(risingRoot(reach, 0, lagrange))
	keepOnSurface(slopes, normal[:])
	for k := range slopes {
		slopes[k] *= math.Copysign(1, x[k/3]) * math.Copysign(1, x[k%3])
	}
	for i, part := range [3]float64{n, v, m} {
		if w[i] > 0 {
			x[i] = math.Copysign(part*r[i], x[i])
		}
	}
}

const (
	mostRootSteps = 200
	rootTolerance = 1e-15
)

// risingRoot returns the root between 0 and high of a function that rises. It bisects where Newton's method is slow.
func risingRoot(high, x float64, f func(float64) (value, slope float64)) float64 {
	low, last, before := 0.0, math.Inf(1), math.Inf(1)
	for range mostRootSteps {
		value, slope := f(x)
		if value > 0 {
			high = x
		} else {
			low = x
		}
		step := -value / slope
		if value == 0 || math.Abs(step) <= rootTolerance*x || high-low <= rootTolerance*x {
			break
		}
		if !(low < x+step && x+step <= high && math.Abs(step) < before/2) {
			step = (low+high)/2 - x
		}
		x, last, before = x+step, math.Abs(step), last
	}
	return x
}
