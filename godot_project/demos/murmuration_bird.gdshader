// Folds a flat mesh of three by two points into a bird, and beats its wings.
shader_type spatial;
render_mode cull_disabled;

uniform vec3 color : source_color;
uniform float half_span = 0.5;
uniform float beats = 14.0;

void vertex() {
	float tip = abs(VERTEX.x) / half_span;
	VERTEX.z = mix(VERTEX.z, 0.6 * half_span, tip);
	VERTEX.y = 0.45 * half_span * tip * sin(beats * TIME + float(INSTANCE_ID));
}

void fragment() {
	ALBEDO = color;
	ROUGHNESS = 1.0;
	SPECULAR = 0.0;
	EMISSION = 0.5 * color;
}
