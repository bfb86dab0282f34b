import type { Place, Tool } from '../presets/preset.ts';

/** The path of a tool. Use it in place of `tool.find`. */
export async function findTool(_id: string, tool: Tool, place: Place): Promise<string> {
  return tool.find(place);
}
