// Flat water with ripples of light that drift.
shader_type spatial;
render_mode unshaded;

uniform vec3 deep : source_color;
uniform vec3 light : source_color;
uniform float ripple_size = 1.0;

varying vec2 spot;

void vertex() {
	spot = (MODEL_MATRIX * vec4(VERTEX, 1.0)).xz / ripple_size;
}

void fragment() {
	vec2 at = spot + 0.6 * sin(spot.yx * vec2(0.83, 0.61) + 0.5 * TIME);
	float wave = sin(at.x * 1.1 + 0.7 * TIME) * sin(at.y * 2.3 - 0.4 * TIME);
	wave *= 0.8 + 0.2 * sin(at.x * 0.37 + at.y * 0.53);
	ALBEDO = mix(deep, light, 0.08 + 0.06 * wave + 0.3 * smoothstep(0.8, 0.88, wave));
}
