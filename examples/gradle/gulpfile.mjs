import { compile, program, watch } from 'gulp-ant-javac';

const project = { gradle: '.', prepare: true };
const port = process.env.SERVER_PORT ?? 8080;

export const dev = () => watch(project, program({ ...project, ready: port }).update);
export default () => compile(project);
