// Colours each agent by its heading.
shader_type canvas_item;

void vertex() {
	float heading = atan(MODEL_MATRIX[0].y, MODEL_MATRIX[0].x);
	COLOR.rgb = 0.68 + 0.32 * cos(heading + vec3(0.0, 2.1, 4.2));
}
