// The views that have controls of their own. `mec_widget/widget/views/` has their other half.

import { builder } from "./build";
import { hardCase } from "./compare";
import { sampler } from "./flow";
import { landscape } from "./landscape";
import { stepper } from "./steps";
import { sweep } from "./sweep";
import type { ViewMaker } from "./view";

export const VIEWS: Record<string, ViewMaker> = {
  landscape,
  flow: sampler,
  build: builder,
  compare: hardCase,
  sweep,
  steps: stepper,
};
