/** page/main.ts as one script. The build makes it, in scripts/generate/page.mjs. */
export const pageScript: string;
