// Colours each fish by its heading, and beats its tail as it swims.
shader_type canvas_item;

void vertex() {
	// The crowd's SteeringCrowdGait gives these. crowd.gd sets the last.
	float speed = INSTANCE_CUSTOM.x;
	float phase = INSTANCE_CUSTOM.y;
	float growth = INSTANCE_CUSTOM.z;

	float behind = max(-VERTEX.x, 0.0);
	VERTEX.y += 0.6 * behind * min(speed / 60.0, 1.0) * sin(TAU * phase);
	VERTEX *= 1.0 + growth;

	float heading = atan(MODEL_MATRIX[0].y, MODEL_MATRIX[0].x);
	COLOR.rgb = mix(0.68 + 0.32 * cos(heading + vec3(0.0, 2.1, 4.2)), vec3(1.0), growth / 2.0);
}
