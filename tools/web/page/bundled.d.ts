// What scripts/build-playground.ts puts into the page's scripts.
declare const COMPILER_WORKER: string;
declare const EMULATOR_WORKER: string;
declare const MP3_DECODER: string;
declare const API_DECLARATIONS: string;
declare const OWN_COURSE: import("../project.ts").PackedCourse;
declare const EXAMPLES: readonly import("../project.ts").PackedProject[];
