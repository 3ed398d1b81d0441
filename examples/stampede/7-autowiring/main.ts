import { createContainer, propertiesFile } from 'castlist';
import type { Simulator } from '../headfirst/factory/simulator/Simulator.js';

const file = new URL('simulator.properties', import.meta.url);
const container = await createContainer({
  providers: [propertiesFile(file)],
});

container.get<Simulator>('simulator').run();
