// Paving on what faces up and masonry on the rest, laid out in world space, so no box needs UVs.
shader_type spatial;

uniform vec3 paving : source_color;
uniform vec3 wall : source_color;
uniform vec2 slab = vec2(1.0);
uniform float joints = 0.14;
// Metres between windows, or 0 for none.
uniform float windows = 0.0;

varying vec3 spot;
varying vec3 facing;

void vertex() {
	spot = (MODEL_MATRIX * vec4(VERTEX, 1.0)).xyz;
	facing = normalize(mat3(MODEL_MATRIX) * NORMAL);
}

float courses(vec2 at) {
	vec2 blur = fwidth(at);
	at.x += 0.5 * floor(at.y);
	vec2 joint = 1.0 - smoothstep(vec2(0.0), 0.02 + blur, 0.5 - abs(fract(at) - 0.5));
	float tone = fract(sin(dot(floor(at), vec2(12.99, 78.23))) * 4375.85);
	return 1.0 - joints * (2.0 * max(joint.x, joint.y) + tone);
}

void fragment() {
	vec2 side = vec2(abs(facing.x) > abs(facing.z) ? spot.z : spot.x, spot.y);
	bool is_floor = facing.y > 0.5;
	ALBEDO = (is_floor ? paving : wall) * courses(is_floor ? (spot.xz + 0.13) / slab : side / vec2(1.1, 0.534));
	ROUGHNESS = 1.0;
	if (!is_floor && windows > 0.0) {
		vec2 at = vec2((fract(side.x / windows) - 0.5) * windows, mod(side.y, 3.2) - 1.7);
		float gap = length(vec2(at.x, max(at.y, 0.0))) - 0.36;
		gap = max(gap, -0.7 - at.y);
		float pane = smoothstep(0.02, -0.02, gap);
		ALBEDO = mix(mix(ALBEDO, vec3(0.95, 0.9, 0.8), smoothstep(0.13, 0.09, gap)), vec3(0.1, 0.13, 0.2), pane);
		float is_lit = step(0.4, fract(sin(dot(floor(side / vec2(windows, 3.2)), vec2(7.1, 3.7))) * 43.7));
		EMISSION = pane * is_lit * vec3(1.0, 0.68, 0.25);
	}
}
